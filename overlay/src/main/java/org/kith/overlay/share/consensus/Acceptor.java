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
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.Lease;
import org.kith.overlay.share.protocol.ShareMessages.Promise;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.Proposals;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.share.protocol.ShareMessages.Stamp;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.replication.Replica;
import org.kith.overlay.share.replication.Stamps;

/**
 * A Paxos acceptor for every key: it keeps the promises that it has made and the epochs that it has accepted, and
 * grants leases. Promises and epochs are durable before it replies. For the node's worker, except that leases are granted on the
 * node's thread, where they never wait for the disk.
 */
public final class Acceptor {
    private final Id self;
    private final ShareStore store;
    private final Replica replica;
    private final LongSupplier clock;
    private final long leaseNanos;
    /**
     * Under this object's lock. A promise is stored before it reads these, and a lease checks the promises while it holds
     * the lock. So a lease is either refused or reported.
     */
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

    public void serve(ShareCalls calls) {
        calls.serveUrgently(ShareMessages.PROMISE, this::promise);
        calls.serveUrgently(ShareMessages.ACCEPT, this::accept);
        calls.serveAtOnce(ShareMessages.LEASE, this::lease);
    }

    /** Makes the overlay's first node the owner of all keys. A node that has been a member before keeps its state. */
    public void found(Peer founder) {
        if (store.states().regions().keySet().equals(Set.of(KeyState.BLANK))) {
            Ballot first = new Ballot(1, self.position());
            Epoch epoch = new Epoch(first, new Configuration(List.of(founder)), List.of());
            store.save(RegionMap.of(Region.ALL, new KeyState(first, epoch, new CopyVersion(first, null))));
        }
    }

    /** Phase 1: promises to accept no lower ballot. If it has promised a higher one, the reply shows that instead. */
    Promise promise(RegionBallot keys) {
        Ballot ballot = keys.ballot();
        if (!ballot.equals(Ballot.NONE) && !outbid(keys.region(), ballot)) {
            store.save(store.states().with(keys.region(), state -> new KeyState(ballot, state.epoch(), state.copy())));
            replica.fence(keys);
        }
        return report(keys.region(), new Stamps(store).of(keys.region()));
    }

    private synchronized Promise report(Region keys, List<Stamp> stamps) {
        long now = clock.getAsLong();
        leaseEnds.values().removeIf(end -> end - now <= 0);
        List<Lease> leases = new ArrayList<>();
        leaseEnds.forEach((node, end) -> leases.add(new Lease(node, end - now)));
        return new Promise(regionStates(keys), leases, Math.max(0, forgottenUntil - now), stamps);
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

    /**
     * Phase 2: accepts the epochs unless a higher ballot has its promise. An epoch that is in force is already chosen,
     * so it is always recorded, and older copies of its keys are dropped.
     */
    Vote accept(Proposals proposals) {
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
        // Under a higher promise the copy may be being filled for a later epoch, and must stay.
        boolean outdated = copy != null
                && epoch.inForce()
                && epoch.ballot().isAbove(copy.ballot())
                && !state.promised().isAbove(epoch.ballot());
        return new KeyState(
                state.promised().max(epoch.ballot()), Epoch.later(state.epoch(), epoch), outdated ? null : copy);
    }

    /**
     * Grants a read lease unless another owner has outbid this one. An owner that is preparing its own next epoch keeps
     * its lease, so that reads go on meanwhile.
     */
    synchronized Vote lease(RegionBallot keys) {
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

    /** The keys for which this node is a replica or an acceptor, as far as it knows. */
    Region duties() {
        return store.states().where(this::isDuty);
    }

    /**
     * Those duties whose owner has let its lease run out. A later epoch may have begun without this node hearing of it.
     */
    synchronized Region doubtfulDuties() {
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
