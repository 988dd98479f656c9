package org.kith.overlay.share.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.replication.Replica;
import org.kith.overlay.share.replication.ReplicationStream;
import org.kith.overlay.state.ByteMap;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.SortedBlock;
import org.kith.overlay.state.SortedChanges;
import org.kith.overlay.transport.SimNetwork;

/** Five acceptors with their replicas and no {@link Owner}, so that only the test starts epochs. Node 0 founds. */
class ReconfigurationTest {
    private static final Duration LEASE = Duration.ofMinutes(1);
    private static final byte[] ADDRESS = Records.address(1, new Id(1, 1));

    private record Node(ShareCalls calls, ShareStore store, Replica replica, Acceptor acceptor) {}

    private final SimNetwork network = new SimNetwork((from, to) -> 1_000_000, true);
    private final List<Node> nodes = IntStream.range(0, 5).mapToObj(this::node).toList();

    private Node node(int number) {
        var node = new OverlayNode(
                network.open(number),
                new Identity("n" + number, new Domain("urn:"), new Id(1, number)),
                Settings.of(new Schemes().named(Schemes.DEFAULT)),
                new SplittableRandom(number));
        var calls = new ShareCalls(node);
        var store = ShareStore.open(null);
        var replica = new Replica(store);
        var acceptor = new Acceptor(node.peer().id(), replica, calls::now, LEASE.toNanos(), false);
        acceptor.serve(calls);
        replica.serve(calls);
        network.await(node.found());
        return new Node(calls, store, replica, acceptor);
    }

    /** Leaves the record on nodes 0 and 1, with nodes 0, 1 and 2 as its acceptors. */
    @BeforeEach
    void firstEpochs() {
        nodes.get(0).acceptor.found(nodes.get(0).calls.self());
        nodes.get(0).store.records(Region.ALL).set(ADDRESS, new byte[] {42});
        reconfigure(2, TakeoverPolicy.USUAL, 0, 1, 2);
    }

    private Ballot ballot(long round, int owner) {
        return new Ballot(round, owner);
    }

    /** The first acceptor is the owner, and the first two are the replicas. */
    private Reconfiguration reconfigure(long round, TakeoverPolicy policy, int... acceptors) {
        var configuration = new Configuration(
                IntStream.of(acceptors).mapToObj(i -> nodes.get(i).calls.self()).toList());
        var attempt = new Reconfiguration(
                nodes.get(acceptors[0]).calls,
                new RegionBallot(Region.ALL, ballot(round, acceptors[0])),
                configuration,
                2,
                policy,
                Set.of());
        network.await(attempt.run(List.of(), () -> {}));
        network.runFor(Duration.ofMillis(10));
        return attempt;
    }

    private List<Integer> holders() {
        return IntStream.range(0, nodes.size())
                .filter(i -> nodes.get(i).store.records(Region.ALL).get(ADDRESS) != null)
                .boxed()
                .toList();
    }

    private void crash(int... numbers) {
        IntStream.of(numbers).forEach(i -> nodes.get(i).calls.node().close());
    }

    @Test
    void theRecordsMoveToTheNewReplicasAndTheOldOwnerIsFencedOff() {
        assertThat(holders()).containsExactly(0, 1);

        reconfigure(3, TakeoverPolicy.USUAL, 3, 4, 2);

        assertThat(holders()).containsExactly(3, 4);
        assertThat(nodes.get(0).replica.mayRead(ballot(2, 0))).isFalse();
        assertThat(nodes.get(4).replica.mayWrite(ballot(3, 3))).isTrue();
    }

    private static final byte[] HIDDEN = Records.address(1, new Id(1, 2));

    /** A record that no stamp accounts for, so that it survives just if its copy is not compared. */
    private ByteMap withHiddenRecord(int node) {
        ByteMap records = nodes.get(node).store.records(Region.ALL);
        records.set(HIDDEN, new byte[1]);
        return records;
    }

    /** A write of node 0 in the epoch of round 2, which reaches its replica only if it is flushed. */
    private void write(byte value, boolean flushed) {
        Node owner = nodes.get(0);
        var stream = new ReplicationStream(
                owner.calls,
                owner.store,
                ballot(2, 0),
                List.of(nodes.get(1).calls.self()),
                () -> true);
        owner.store.records(Region.ALL).set(ADDRESS, new byte[] {value});
        stream.add(ADDRESS, new byte[] {value});
        if (flushed) {
            network.await(stream.flush(stream.written(), new Meter()));
        }
    }

    @Test
    void copiesWithTheSameStampAreNotRead() {
        write((byte) 7, true);
        ByteMap copy = withHiddenRecord(1);
        reconfigure(3, TakeoverPolicy.USUAL, 0, 1, 2);
        assertThat(copy.get(HIDDEN)).isNotNull();
        assertThat(copy.get(ADDRESS)).containsExactly(7);
    }

    @Test
    void anOwnerThatIsAheadOfItsReplicaComparesTheirCopies() {
        write((byte) 7, false);
        ByteMap copy = withHiddenRecord(1);
        reconfigure(3, TakeoverPolicy.USUAL, 0, 1, 2);
        assertThat(copy.get(HIDDEN)).isNull();
        assertThat(copy.get(ADDRESS)).containsExactly(7);
    }

    @Test
    void anOwnerThatHasLostItsLatestWritesTakesThemFromItsReplica() {
        var changes = new SortedChanges();
        changes.set(ADDRESS, new byte[] {7});
        var lost = new ShareMessages.Writes(ballot(2, 0), 1, SortedBlock.of(changes), List.of());
        network.await(nodes.get(0).calls.call(nodes.get(1).calls.self(), ShareMessages.WRITE, lost));
        reconfigure(3, TakeoverPolicy.USUAL, 0, 1, 2);
        assertThat(nodes.get(0).store.records(Region.ALL).get(ADDRESS)).containsExactly(7);
    }

    @Test
    void aCopyThatAFailedAttemptHasPatchedIsCompared() {
        var keys = new RegionBallot(Region.ALL, ballot(3, 3));
        ShareCalls rival = nodes.get(3).calls;
        Peer replica = nodes.get(1).calls.self();
        var wipe = new ShareMessages.Patch(ByteString.EMPTY, ByteString.EMPTY, List.of());
        network.await(rival.call(replica, ShareMessages.PROMISE, keys));
        network.await(rival.call(
                replica,
                ShareMessages.PATCH,
                new ShareMessages.Patches(keys, List.of(wipe), ByteString.EMPTY, List.of())));
        assertThat(holders()).containsExactly(0);
        reconfigure(4, TakeoverPolicy.USUAL, 0, 1, 2);
        assertThat(holders()).containsExactly(0, 1);
    }

    @Test
    void aLowerBallotFailsAndChangesNoCopy() {
        assertThatThrownBy(() -> reconfigure(1, TakeoverPolicy.USUAL, 3, 4, 2)).hasMessageContaining("another node");

        assertThat(holders()).containsExactly(0, 1);
        assertThat(nodes.get(1).replica.mayWrite(ballot(2, 0))).isTrue();
    }

    @Test
    void theLeaseOfASilentOwnerIsWaitedOut() {
        long granted = network.nanos();
        assertThat(nodes.get(2)
                        .acceptor
                        .lease(new RegionBallot(Region.ALL, ballot(2, 0)))
                        .given())
                .isTrue();
        crash(0);

        reconfigure(3, TakeoverPolicy.USUAL, 3, 4, 2);

        assertThat(Duration.ofNanos(network.nanos() - granted)).isGreaterThanOrEqualTo(LEASE);
        assertThat(holders()).contains(3, 4);
    }

    @Test
    void anOwnerThatAnswersGivesItsLeaseUpAtOnce() {
        long granted = network.nanos();
        nodes.get(2).acceptor.lease(new RegionBallot(Region.ALL, ballot(2, 0)));

        reconfigure(3, TakeoverPolicy.USUAL, 3, 4, 2);

        assertThat(Duration.ofNanos(network.nanos() - granted)).isLessThan(Duration.ofSeconds(1));
    }

    @Test
    void withoutAQuorumOfTheOldAcceptorsOnlyAnOperatorCanUseTheCopyThatIsLeft() {
        crash(0, 2);

        assertThatThrownBy(() -> reconfigure(3, TakeoverPolicy.USUAL, 3, 4, 1)).hasMessageContaining("silent");
        assertThat(holders()).doesNotContain(3, 4);
        Reconfiguration forced =
                reconfigure(4, new TakeoverPolicy(Presumption.DEAD_AND_COPIES_CURRENT, false), 3, 4, 1);
        assertThat(holders()).contains(3, 4);
        assertThat(forced.losses()).isEmpty();
    }

    @Test
    void keysThatStartAfreshStayMarkedAsLostInLaterEpochs() {
        crash(0, 1);

        Reconfiguration afresh = reconfigure(3, new TakeoverPolicy(Presumption.DEAD, true), 3, 4, 2);

        assertThat(afresh.losses()).singleElement().returns(ballot(3, 3), ShareMessages.Loss::ballot);
        assertThat(reconfigure(4, TakeoverPolicy.USUAL, 2, 4, 3).losses()).isEqualTo(afresh.losses());
    }
}
