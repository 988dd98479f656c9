package org.kith.overlay.share.consensus;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Longs;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.Lease;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.Proposals;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.replication.Replica;

class AcceptorTest {
    private static final long LEASE = 100;
    private static final Region KEYS = Region.of(new Span(1, 0, 99));
    private static final Peer A = new Peer(new Id(1, 1), "a");
    private static final Peer B = new Peer(new Id(1, 2), "b");

    private final ShareStore store = ShareStore.open(null);
    private long now;
    private Acceptor acceptor = new Acceptor(A.id(), new Replica(store), () -> now, LEASE, false);

    private static Ballot ballot(long round, Peer by) {
        return new Ballot(round, by.id().position());
    }

    private KeyState promise(Region keys, Ballot ballot) {
        return acceptor.promise(new RegionBallot(keys, ballot))
                .regionStates()
                .get(0)
                .state();
    }

    private boolean accepts(long round, Peer owner, boolean inForce) {
        var acceptors = new Configuration(List.of(owner));
        var epoch = new Epoch(ballot(round, owner), acceptors, inForce ? List.of() : List.of(acceptors));
        return acceptor.accept(new Proposals(List.of(new Proposal(KEYS, epoch))))
                .given();
    }

    private boolean leases(long round, Peer owner) {
        return acceptor.lease(new RegionBallot(KEYS, ballot(round, owner))).given();
    }

    @Test
    void aPromiseOnAnyOfTheKeysShutsOutLowerBallots() {
        promise(Region.of(new Span(1, 99, 200)), ballot(5, B));

        assertThat(promise(KEYS, ballot(4, A)).promised()).isEqualTo(ballot(5, B));
        assertThat(accepts(4, A, false)).isFalse();
        assertThat(accepts(5, B, false)).isTrue();
        assertThat(promise(KEYS, ballot(6, A)).epoch().ballot()).isEqualTo(ballot(5, B));
    }

    @Test
    void aPromiseOnOtherKeysOrAMereLookShutsOutNobody() {
        promise(Region.of(new Span(1, 100, 200)), ballot(5, B));
        acceptor.promise(new RegionBallot(KEYS, Ballot.NONE));

        assertThat(accepts(2, A, false)).isTrue();
    }

    @Test
    void anEpochInForceIsRecordedUnderAHigherPromiseButReplacesNoLaterOne() {
        promise(KEYS, ballot(9, B));

        assertThat(accepts(3, A, true)).isTrue();
        assertThat(accepts(2, B, true)).isTrue();
        KeyState state = promise(KEYS, Ballot.NONE);
        assertThat(state.epoch().ballot()).isEqualTo(ballot(3, A));
        assertThat(state.promised()).isEqualTo(ballot(9, B));
    }

    @Test
    void aCopyIsDroppedOnlyWhenALaterEpochIsKnownToBeInForce() {
        acceptor.found(A);
        byte[] inside = Records.address(1, new Id(1, 50));
        byte[] outside = Records.address(1, new Id(1, 500));
        store.records(Region.ALL).set(inside, new byte[1]);
        store.records(Region.ALL).set(outside, new byte[1]);

        accepts(2, B, false);
        assertThat(store.records(Region.ALL).get(inside)).isNotNull();
        accepts(2, B, true);
        assertThat(store.records(Region.ALL).get(inside)).isNull();
        assertThat(store.records(Region.ALL).get(outside)).isNotNull();
    }

    @Test
    void aCopyThatIsDroppedInSeveralCommitsGoesWhole() {
        acceptor.found(A);
        for (long name = 0; name < 40_000; name++) {
            store.records(Region.ALL).set(Records.address(1, new Id(1, 50), Longs.toByteArray(name)), new byte[0]);
        }

        accepts(2, B, true);
        assertThat(store.records(Region.ALL).all()).isEmpty();
        assertThat(promise(KEYS, Ballot.NONE).copy()).isNull();
    }

    @Test
    void aLeaseIsRefusedOnceAnotherOwnerHasAHigherPromise() {
        accepts(2, A, true);
        promise(KEYS, ballot(3, A));
        assertThat(leases(2, A)).isTrue();

        promise(KEYS, ballot(4, B));
        assertThat(leases(2, A)).isFalse();
    }

    @Test
    void aPromiseTellsHowLongAGrantedLeaseStillRuns() {
        leases(2, A);
        now += 30;
        var asked = new RegionBallot(KEYS, ballot(3, B));

        assertThat(acceptor.promise(asked).leases()).containsExactly(new Lease(A.id().position(), LEASE - 30));
        now += LEASE;
        assertThat(acceptor.promise(asked).leases()).isEmpty();
    }

    @Test
    void aRestartKeepsPromisesAndAssumesThatAWholeLeaseStillRuns() {
        promise(KEYS, ballot(5, B));
        acceptor = new Acceptor(A.id(), new Replica(store), () -> now, LEASE, true);

        assertThat(accepts(4, A, false)).isFalse();
        assertThat(acceptor.promise(new RegionBallot(KEYS, Ballot.NONE)).forgottenNanos())
                .isEqualTo(LEASE);
    }
}
