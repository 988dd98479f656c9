package org.kith.overlay.share.replication;

import com.google.protobuf.ByteString;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Service;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.RegionMap;
import org.kith.overlay.share.protocol.ShareMessages.Change;
import org.kith.overlay.share.protocol.ShareMessages.CopyMark;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.Loss;
import org.kith.overlay.share.protocol.ShareMessages.Patch;
import org.kith.overlay.share.protocol.ShareMessages.Patches;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.Summary;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.protocol.ShareMessages.Writes;

/** A node as holder of copies: it has them made and stamped, and takes their owners' writes. For the worker only. */
public final class Replica {
    /** A copy that is in step with its owner. A restart forgets this, and the owner then compares it anew. */
    private static final class InSync {
        final RegionBallot keys;
        long writes;
        boolean closedToWrites;

        InSync(RegionBallot keys) {
            this.keys = keys;
        }
    }

    private final ShareStore store;
    private final Map<Long, InSync> byOwner = new HashMap<>(4);

    public Replica(ShareStore store) {
        this.store = store;
    }

    public ShareStore store() {
        return store;
    }

    /** Ends the lower ballots that these keys touch. An owner's own next ballot leaves it its reads. */
    public void fence(RegionBallot by) {
        byOwner.values().removeIf(inSync -> {
            Ballot ballot = inSync.keys.ballot();
            boolean fenced = by.ballot().isAbove(ballot) && by.region().meets(inSync.keys.region());
            inSync.closedToWrites |= fenced;
            return fenced && by.ballot().node() != ballot.node();
        });
    }

    private @Nullable InSync inSync(Ballot ballot) {
        InSync inSync = byOwner.get(ballot.node());
        return inSync != null && inSync.keys.ballot().equals(ballot) ? inSync : null;
    }

    public boolean mayRead(Ballot ballot) {
        return inSync(ballot) != null;
    }

    public boolean mayWrite(Ballot ballot) {
        InSync inSync = inSync(ballot);
        return inSync != null && !inSync.closedToWrites;
    }

    /** Durable when it consents. The owner sends the next writes only then, so a lower number is a repeat. */
    public Vote write(Writes writes) {
        InSync inSync = inSync(writes.ballot());
        if (inSync == null || inSync.closedToWrites) {
            return new Vote(false);
        }
        if (writes.number() > inSync.writes) {
            writes.changes().forEach(this::apply);
            writes.tokens().forEach(store::advance);
            store.commit();
            inSync.writes = writes.number();
        }
        return new Vote(true);
    }

    private void apply(Change change) {
        ByteString value = change.value();
        store.records().set(change.address().toByteArray(), value == null ? null : value.toByteArray());
    }

    public Summary summarise(Summary from) {
        return new RangeComparison(store.records(), from.keys()).summarise(from.after());
    }

    public Patches compare(Summary other) {
        requirePromised(other.keys());
        return new RangeComparison(store.records(), other.keys()).patches(other, store::tokens);
    }

    /**
     * A copy that is half mended mixes two copies, and misses no write that both have. A patch that comes again after
     * the stamp could undo later writes.
     */
    public Service.Nothing patch(Patches patches) {
        requirePromised(patches.keys());
        if (!isMarked(patches.keys())) {
            RangeComparison own = new RangeComparison(store.records(), patches.keys());
            for (Patch patch : patches.list()) {
                own.clear(patch.after(), patch.last());
                patch.records().forEach(this::apply);
            }
            patches.tokens().forEach(store::advance);
            if (!patches.list().isEmpty()) {
                // Marked, so that it is dropped in time if it is never finished.
                CopyVersion unfinished = new CopyVersion(Ballot.NONE, null);
                store.save(store.states()
                        .with(
                                patches.keys().region(),
                                state -> state.copy() == null
                                        ? new KeyState(state.promised(), state.epoch(), unfinished)
                                        : state));
                store.commit();
            }
        }
        return Service.NOTHING;
    }

    /** Before a copy is made from one that has losses, it takes them on, so that it never passes for whole. */
    public Service.Nothing markCopy(CopyMark copy) {
        RegionBallot keys = copy.keys();
        requirePromised(keys);
        if (isMarked(keys)) {
            return Service.NOTHING;
        }
        RegionMap<KeyState> states = store.states();
        if (copy.finished()) {
            CopyVersion markCopy = new CopyVersion(keys.ballot(), null);
            states = states.with(keys.region(), state -> new KeyState(state.promised(), state.epoch(), markCopy));
        }
        for (Loss loss : copy.losses()) {
            states = states.with(loss.region(), state -> {
                CopyVersion markCopy = state.copy();
                return markCopy == null
                        ? state
                        : new KeyState(
                                state.promised(), state.epoch(), new CopyVersion(markCopy.ballot(), loss.ballot()));
            });
        }
        store.save(states);
        if (copy.finished()) {
            byOwner.put(keys.ballot().node(), new InSync(keys));
        }
        return Service.NOTHING;
    }

    private boolean isMarked(RegionBallot keys) {
        return store.states().any(keys.region(), state -> {
            CopyVersion copy = state.copy();
            return copy != null && copy.ballot().equals(keys.ballot());
        });
    }

    private void requirePromised(RegionBallot keys) {
        if (store.states().any(keys.region(), state -> !state.promised().equals(keys.ballot()))) {
            throw new KithException("another node has claimed these keys meanwhile");
        }
    }

    /** Durable with the next commit. */
    public void drop(Region region) {
        if (!region.isEmpty()) {
            new RangeComparison(store.records(), new RegionBallot(region, Ballot.NONE))
                    .clear(ByteString.EMPTY, ByteString.EMPTY);
        }
    }
}
