package org.kith.overlay.share;

import com.google.protobuf.ByteString;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Service;
import org.kith.overlay.wire.Fixed;

/** What owners, witnesses and replicas say to each other. */
final class Messages {
    /**
     * That a node has a copy of some keys' records, made under a ballot. It misses no acknowledged write unless a term
     * with a higher ballot has been in force.
     *
     * @param loss the ballot under which these keys started again from nothing, until they have been restored
     */
    record Stamp(Ballot ballot, @Nullable Ballot loss) {}

    /** What a node knows of a key. */
    record Slot(
            Ballot promised, @Nullable Term term, @Nullable Stamp copy) {
        static final Slot BLANK = new Slot(Ballot.NONE, null, null);
    }

    record Line(Region region, Slot slot) {}

    record Lease(@Fixed long node, long nanos) {}

    /**
     * A witness's account of a region.
     *
     * @param forgottenNanos for how long a lease that it gave before it restarted may still run
     */
    record Report(List<Line> lines, List<Lease> leases, long forgottenNanos) {}

    /** A report from a node that was found by routing, and the domains on either side of its own. */
    record Sighting(
            List<Line> lines, @Fixed long before, @Fixed long after) {}

    /** With {@link Ballot#NONE} it asks for a report and no promise. */
    record Keys(Region region, Ballot ballot) {}

    record Proposal(Region region, Term term) {}

    record Proposals(List<Proposal> list) {}

    record Consent(boolean given) {}

    /** A record, or without a value its removal. */
    record Change(ByteString address, @Nullable ByteString value) {}

    /** A writer's newest {@linkplain OverlayNode#beginEra era}. */
    record Era(@Fixed long writer, long number) {}

    /** An owner's writes, numbered from 1 in each term. */
    record Writes(Ballot ballot, long number, List<Change> changes, List<Era> eras) {}

    /** The hash of the records up to an address, from where the block before ended. The empty address is the end. */
    record Block(ByteString last, @Fixed long hash) {}

    /** A copy's records after an address, in blocks. The empty address is the start. */
    record Summary(Keys keys, ByteString after, List<Block> blocks) {}

    /** All the records after one address and up to another. */
    record Patch(ByteString after, ByteString last, List<Change> records) {}

    /** What makes a copy equal to its source, up to the address that was reached. */
    record Patches(Keys keys, List<Patch> list, ByteString reached, List<Era> eras) {}

    record Loss(Region region, Ballot ballot) {}

    /** A copy is about to be made, or has been. */
    record Copy(Keys keys, List<Loss> losses, boolean finished) {}

    static final Service<Keys, Report> PROMISE = Service.of(7, Keys.class, Report.class);
    static final Service<Keys, Sighting> SEARCH = Service.of(7, Keys.class, Sighting.class);
    static final Service<Proposals, Consent> ACCEPT = Service.of(8, Proposals.class, Consent.class);
    static final Service<Keys, Consent> LEASE = Service.of(9, Keys.class, Consent.class);
    static final Service<Writes, Consent> WRITE = Service.of(10, Writes.class, Consent.class);

    /** Asked with a summary that has no blocks yet. */
    static final Service<Summary, Summary> SUMMARISE = Service.of(11, Summary.class, Summary.class);

    static final Service<Summary, Patches> COMPARE = Service.of(12, Summary.class, Patches.class);
    static final Service<Patches, Service.Nothing> MEND = Service.of(13, Patches.class, Service.Nothing.class);
    static final Service<Copy, Service.Nothing> STAMP = Service.of(14, Copy.class, Service.Nothing.class);

    private Messages() {}
}
