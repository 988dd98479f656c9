package org.kith.overlay.share.consensus;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.RegionMap;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.Lease;
import org.kith.overlay.share.protocol.ShareMessages.Promise;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.Proposals;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.replication.Replica;

/** A node as witness: the promises, terms and leases that it has given for any key. For the node's worker only. */
public final class Acceptor {
    private final Id self;
    private final ShareStore store;
    private final Replica replica;
    private final LongSupplier clock;
    private final long leaseNanos;
    private final Map<Long, Long> leaseEnds = new LinkedHashMap<>();
    private final long forgottenUntil;

    public Acceptor(Id self, Replica replica, LongSupplier clock, long leaseNanos, boolean restarted) {
        this.self = self;
        store = replica.store();
        this.replica = replica;
        this.clock = clock;
        this.leaseNanos = leaseNanos;
        forgottenUntil = clock.getAsLong() + (restarted ? leaseNanos : 0);
    }

    /** For an overlay's first node. One that has been a member before keeps what it knew then. */
    public void found(Peer founder) {
        if (store.states().regions().keySet().equals(Set.of(KeyState.BLANK))) {
            Ballot first = new Ballot(1, self.position());
            Epoch epoch = new Epoch(first, new Configuration(List.of(founder)), List.of());
            store.save(RegionMap.of(Region.ALL, new KeyState(first, epoch, new CopyVersion(first, null))));
        }
    }

    /** Promises to take no part in any lower ballot. If a higher one has that promise, the report shows it. */
    public Promise promise(RegionBallot keys) {
        Ballot ballot = keys.ballot();
        if (!ballot.equals(Ballot.NONE) && !outbid(keys.region(), ballot)) {
            store.save(store.states().with(keys.region(), state -> new KeyState(ballot, state.epoch(), state.copy())));
            replica.fence(keys);
        }
        long now = clock.getAsLong();
        leaseEnds.values().removeIf(end -> end - now <= 0);
        List<Lease> leases = new ArrayList<>();
        leaseEnds.forEach((node, end) -> leases.add(new Lease(node, end - now)));
        return new Promise(regionStates(keys.region()), leases, Math.max(0, forgottenUntil - now));
    }

    public List<RegionState> regionStates(Region keys) {
        List<RegionState> regionStates = new ArrayList<>();
        store.states().regions().forEach((state, region) -> {
            if (!state.equals(KeyState.BLANK) && region.meets(keys)) {
                regionStates.add(new RegionState(region.within(keys), state));
            }
        });
        return regionStates;
    }

    private boolean outbid(Region keys, Ballot ballot) {
        return store.states().any(keys, state -> state.promised().isAbove(ballot));
    }

    /** A term that is in force is a fact, which anyone may tell at any time. Copies that it outdates are dropped. */
    public Vote accept(Proposals proposals) {
        if (proposals.list().stream()
                .anyMatch(proposal -> !proposal.epoch().inForce()
                        && outbid(proposal.region(), proposal.epoch().ballot()))) {
            return new Vote(false);
        }
        RegionMap<KeyState> before = store.states();
        RegionMap<KeyState> after = before;
        for (Proposal proposal : proposals.list()) {
            after = after.with(proposal.region(), state -> accepting(state, proposal.epoch()));
            replica.fence(new RegionBallot(proposal.region(), proposal.epoch().ballot()));
        }
        replica.drop(before.where(state -> state.copy() != null).minus(after.where(state -> state.copy() != null)));
        store.save(after);
        return new Vote(true);
    }

    private static KeyState accepting(KeyState state, Epoch epoch) {
        CopyVersion copy = state.copy();
        // Under a higher promise the copy may be on its way to a later term.
        boolean outdated = copy != null
                && epoch.inForce()
                && epoch.ballot().isAbove(copy.ballot())
                && !state.promised().isAbove(epoch.ballot());
        return new KeyState(
                state.promised().max(epoch.ballot()), Epoch.later(state.epoch(), epoch), outdated ? null : copy);
    }

    /** An owner keeps its lease while it prepares its own next term, so that reads go on meanwhile. */
    public Vote lease(RegionBallot keys) {
        Ballot ballot = keys.ballot();
        boolean superseded = store.states().any(keys.region(), state -> {
            Epoch epoch = state.epoch();
            return (state.promised().isAbove(ballot) && state.promised().node() != ballot.node())
                    || (epoch != null && epoch.ballot().isAbove(ballot));
        });
        if (!superseded) {
            leaseEnds.put(ballot.node(), clock.getAsLong() + leaseNanos);
        }
        return new Vote(!superseded);
    }

    /** The keys of which this node has a copy or is a witness, as far as it knows. */
    Region duties() {
        return store.states().where(this::isDuty);
    }

    /** Those duties whose owner has not been heard from, and whose term may have ended without this node. */
    Region doubtfulDuties() {
        long now = clock.getAsLong();
        return store.states().where(state -> {
            Epoch epoch = state.epoch();
            return isDuty(state)
                    && (epoch == null || leaseEnds.getOrDefault(epoch.ballot().node(), now) - now <= 0);
        });
    }

    private boolean isDuty(KeyState state) {
        Epoch epoch = state.epoch();
        return state.copy() != null || (epoch != null && epoch.configuration().includes(self));
    }
}
