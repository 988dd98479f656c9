package org.kith.overlay.share;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Messages.Consent;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Lease;
import org.kith.overlay.share.Messages.Line;
import org.kith.overlay.share.Messages.Proposal;
import org.kith.overlay.share.Messages.Proposals;
import org.kith.overlay.share.Messages.Report;
import org.kith.overlay.share.Messages.Slot;
import org.kith.overlay.share.Messages.Stamp;

/** A node as witness: the promises, terms and leases that it has given for any key. For the node's worker only. */
final class Ledger {
    private final Id self;
    private final ShareStore store;
    private final Replica replica;
    private final LongSupplier clock;
    private final long leaseNanos;
    private final Map<Long, Long> leaseEnds = new LinkedHashMap<>();
    private final long forgottenUntil;

    Ledger(Id self, Replica replica, LongSupplier clock, long leaseNanos, boolean restarted) {
        this.self = self;
        store = replica.store();
        this.replica = replica;
        this.clock = clock;
        this.leaseNanos = leaseNanos;
        forgottenUntil = clock.getAsLong() + (restarted ? leaseNanos : 0);
    }

    /** For an overlay's first node. One that has been a member before keeps what it knew then. */
    void found(Peer founder) {
        if (store.slots().regions().keySet().equals(Set.of(Slot.BLANK))) {
            Ballot first = new Ballot(1, self.position());
            Term term = new Term(first, new Council(List.of(founder)), List.of());
            store.save(Atlas.of(Region.ALL, new Slot(first, term, new Stamp(first, null))));
        }
    }

    /** Promises to take no part in any lower ballot. If a higher one has that promise, the report shows it. */
    Report promise(Keys keys) {
        Ballot ballot = keys.ballot();
        if (!ballot.equals(Ballot.NONE) && !outbid(keys.region(), ballot)) {
            store.save(store.slots().with(keys.region(), slot -> new Slot(ballot, slot.term(), slot.copy())));
            replica.fence(keys);
        }
        long now = clock.getAsLong();
        leaseEnds.values().removeIf(end -> end - now <= 0);
        List<Lease> leases = new ArrayList<>();
        leaseEnds.forEach((node, end) -> leases.add(new Lease(node, end - now)));
        return new Report(lines(keys.region()), leases, Math.max(0, forgottenUntil - now));
    }

    List<Line> lines(Region keys) {
        List<Line> lines = new ArrayList<>();
        store.slots().regions().forEach((slot, region) -> {
            if (!slot.equals(Slot.BLANK) && region.meets(keys)) {
                lines.add(new Line(region.within(keys), slot));
            }
        });
        return lines;
    }

    private boolean outbid(Region keys, Ballot ballot) {
        return store.slots().any(keys, slot -> slot.promised().isAbove(ballot));
    }

    /** A term that is in force is a fact, which anyone may tell at any time. Copies that it outdates are dropped. */
    Consent accept(Proposals proposals) {
        if (proposals.list().stream()
                .anyMatch(proposal -> !proposal.term().inForce()
                        && outbid(proposal.region(), proposal.term().ballot()))) {
            return new Consent(false);
        }
        Atlas<Slot> before = store.slots();
        Atlas<Slot> after = before;
        for (Proposal proposal : proposals.list()) {
            after = after.with(proposal.region(), slot -> accepting(slot, proposal.term()));
            replica.fence(new Keys(proposal.region(), proposal.term().ballot()));
        }
        replica.drop(before.where(slot -> slot.copy() != null).minus(after.where(slot -> slot.copy() != null)));
        store.save(after);
        return new Consent(true);
    }

    private static Slot accepting(Slot slot, Term term) {
        Stamp copy = slot.copy();
        // Under a higher promise the copy may be on its way to a later term.
        boolean outdated = copy != null
                && term.inForce()
                && term.ballot().isAbove(copy.ballot())
                && !slot.promised().isAbove(term.ballot());
        return new Slot(slot.promised().max(term.ballot()), Term.later(slot.term(), term), outdated ? null : copy);
    }

    /** An owner keeps its lease while it prepares its own next term, so that reads go on meanwhile. */
    Consent lease(Keys keys) {
        Ballot ballot = keys.ballot();
        boolean superseded = store.slots().any(keys.region(), slot -> {
            Term term = slot.term();
            return (slot.promised().isAbove(ballot) && slot.promised().node() != ballot.node())
                    || (term != null && term.ballot().isAbove(ballot));
        });
        if (!superseded) {
            leaseEnds.put(ballot.node(), clock.getAsLong() + leaseNanos);
        }
        return new Consent(!superseded);
    }

    /** The keys of which this node has a copy or is a witness, as far as it knows. */
    Region duties() {
        return store.slots().where(this::isDuty);
    }

    /** Those duties whose owner has not been heard from, and whose term may have ended without this node. */
    Region doubtfulDuties() {
        long now = clock.getAsLong();
        return store.slots().where(slot -> {
            Term term = slot.term();
            return isDuty(slot)
                    && (term == null || leaseEnds.getOrDefault(term.ballot().node(), now) - now <= 0);
        });
    }

    private boolean isDuty(Slot slot) {
        Term term = slot.term();
        return slot.copy() != null || (term != null && term.council().includes(self));
    }
}
