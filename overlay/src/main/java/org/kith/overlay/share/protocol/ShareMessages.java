package org.kith.overlay.share.protocol;

import com.google.protobuf.ByteString;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.state.SortedBlock;
import org.kith.overlay.wire.Fixed;

/** The messages between owners, acceptors and replicas. */
public final class ShareMessages {
    /**
     * Says that a node has a copy of some keys' records, made under a ballot. The copy misses no acknowledged write
     * unless an epoch with a higher ballot has been in force.
     *
     * @param loss a data-loss marker: the ballot under which these keys started again from nothing, until they are
     *     restored
     */
    public record CopyVersion(Ballot ballot, @Nullable Ballot loss) {}

    /**
     * What a node keeps durably for a key: as an acceptor its promise and the accepted epoch, and as a replica its
     * copy's version.
     */
    public record KeyState(
            Ballot promised,
            @Nullable Epoch epoch,
            @Nullable CopyVersion copy) {
        public static final KeyState BLANK = new KeyState(Ballot.NONE, null, null);
    }

    public record RegionState(Region region, KeyState state) {}

    /**
     * Says that a copy is what it was when it got its version, plus the writes of so many batches of that epoch. So copies
     * with the same stamp are equal.
     */
    public record Stamp(Ballot version, long batches) {}

    public record Lease(@Fixed long node, long nanos) {}

    /**
     * An acceptor's state for a region, and the leases that it has granted.
     *
     * @param forgottenNanos for how long a lease that it granted before it restarted may still run
     */
    public record Promise(
            List<RegionState> regionStates, List<Lease> leases, long forgottenNanos, List<Stamp> stamps) {}

    /** The state of a node that was found by routing, and the domains on either side of its own. */
    public record SearchReply(
            List<RegionState> regionStates,
            @Fixed long before,
            @Fixed long after) {}

    /** With {@link Ballot#NONE} it asks for the acceptor's state, and no promise. */
    public record RegionBallot(Region region, Ballot ballot) {}

    public record Proposal(Region region, Epoch epoch) {}

    public record Proposals(List<Proposal> list) {}

    public record Vote(boolean given) {}

    /** A record, or without a value its removal. */
    public record Change(ByteString address, @Nullable ByteString value) {}

    /** A writer's newest fencing token; see {@link OverlayNode#beginEra}. */
    public record FencingToken(@Fixed long writer, long number) {}

    /** A batch of an owner's writes. They are numbered from 1 in each epoch. */
    public record Writes(Ballot ballot, long number, SortedBlock changes, List<FencingToken> tokens) {}

    /** The hash of the records up to an address, from where the block before ended. The empty address is the end. */
    public record Block(ByteString last, @Fixed long hash) {}

    /** A copy's records after an address, in blocks. The empty address is the start. */
    public record Summary(RegionBallot keys, ByteString after, List<Block> blocks) {}

    /** All the records after one address and up to another. */
    public record Patch(ByteString after, ByteString last, List<Change> records) {}

    /** What makes a copy equal to its source, up to the address that was reached. */
    public record Patches(RegionBallot keys, List<Patch> list, ByteString reached, List<FencingToken> tokens) {}

    public record Loss(Region region, Ballot ballot) {}

    /** Gives a replica the data-loss markers of a copy that is about to be made or, if finished, the copy's version. */
    public record CopyMark(RegionBallot keys, List<Loss> losses, boolean finished) {}

    public static final Service<RegionBallot, Promise> PROMISE =
            Service.of(ServiceId.SHARE_PROMISE, RegionBallot.class, Promise.class);
    public static final Service<RegionBallot, SearchReply> SEARCH =
            Service.of(ServiceId.SHARE_PROMISE, RegionBallot.class, SearchReply.class);
    public static final Service<Proposals, Vote> ACCEPT =
            Service.of(ServiceId.SHARE_ACCEPT, Proposals.class, Vote.class);
    public static final Service<RegionBallot, Vote> LEASE =
            Service.of(ServiceId.SHARE_LEASE, RegionBallot.class, Vote.class);
    public static final Service<Writes, Vote> WRITE = Service.of(ServiceId.SHARE_WRITE, Writes.class, Vote.class);

    /** Asked with a summary that has no blocks yet. */
    public static final Service<Summary, Summary> SUMMARISE =
            Service.of(ServiceId.SHARE_SUMMARISE, Summary.class, Summary.class);

    public static final Service<Summary, Patches> COMPARE =
            Service.of(ServiceId.SHARE_COMPARE, Summary.class, Patches.class);
    public static final Service<Patches, Service.Nothing> PATCH =
            Service.of(ServiceId.SHARE_PATCH, Patches.class, Service.Nothing.class);
    public static final Service<CopyMark, Service.Nothing> MARK_COPY =
            Service.of(ServiceId.SHARE_MARK_COPY, CopyMark.class, Service.Nothing.class);

    private ShareMessages() {}
}
