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
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.CopyMark;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.Loss;
import org.kith.overlay.share.protocol.ShareMessages.Patches;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.Summary;
import org.kith.overlay.share.protocol.ShareMessages.Vote;
import org.kith.overlay.share.protocol.ShareMessages.Writes;

/**
 * A node as the holder of copies: it lets an owner repair them, and then applies that owner's writes. For the worker
 * only.
 */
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
    private final Stamps stamps;
    private final Map<Long, InSync> byOwner = new HashMap<>(4);

    public Replica(ShareStore store) {
        this.store = store;
        stamps = new Stamps(store);
    }

    public void serve(ShareCalls calls) {
        calls.serve(ShareMessages.WRITE, this::write);
        calls.serve(ShareMessages.SUMMARISE, this::summarise);
        calls.serve(ShareMessages.COMPARE, this::compare);
        calls.serve(ShareMessages.PATCH, this::patch);
        calls.serve(ShareMessages.MARK_COPY, this::markCopy);
    }

    public ShareStore store() {
        return store;
    }

    /**
     * Stops the writes of all lower ballots on these keys, and their reads too unless the new ballot is the same
     * owner's.
     */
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

    /**
     * The writes are durable before it says yes. The owner sends the next batch only then, so a lower number is a
     * repeat.
     */
    Vote write(Writes writes) {
        InSync inSync = inSync(writes.ballot());
        if (inSync == null || inSync.closedToWrites) {
            return new Vote(false);
        }
        if (writes.number() > inSync.writes) {
            writes.tokens().forEach(store::advance);
            stamps.reached(writes.ballot(), writes.number());
            store.commit(inSync.keys.region(), writes.changes());
            inSync.writes = writes.number();
        }
        return new Vote(true);
    }

    private RangeComparison comparison(RegionBallot keys) {
        return new RangeComparison(store.records(keys.region()), keys);
    }

    Summary summarise(Summary from) {
        return comparison(from.keys()).summarise(from.after());
    }

    Patches compare(Summary other) {
        requirePromised(other.keys());
        return comparison(other.keys()).patches(other, store::tokens);
    }

    /**
     * Applies a batch of patches. A half-patched copy mixes two copies, and so still has every write that both have.
     * Patches that are repeated after the copy was marked finished are ignored, since they could undo later writes.
     */
    Service.Nothing patch(Patches patches) {
        requirePromised(patches.keys());
        if (!isMarked(patches.keys())) {
            RangeComparison own = comparison(patches.keys());
            if (!patches.list().isEmpty()) {
                stamps.remove(patches.keys().region());
            }
            patches.list().forEach(own::apply);
            patches.tokens().forEach(store::advance);
            if (!patches.list().isEmpty()) {
                // Gives the copy a version, so that it is dropped in time if it is never finished.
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

    /**
     * Stores the source's data-loss markers first, so that an interrupted copy never looks complete. A finished copy
     * also gets its version, and takes writes from then on.
     */
    Service.Nothing markCopy(CopyMark copy) {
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
        if (copy.finished()) {
            stamps.start(keys.ballot());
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

    /** Durable with the next commit. A large copy goes in several, and is first marked so that it never passes for whole. */
    public void drop(Region region) {
        var copy = comparison(new RegionBallot(region, Ballot.NONE));
        ByteString after = region.isEmpty() ? ByteString.EMPTY : copy.clearSome(ByteString.EMPTY);
        for (; !after.isEmpty(); after = copy.clearSome(after)) {
            CopyVersion unfinished = new CopyVersion(Ballot.NONE, null);
            store.save(store.states().with(region, state -> new KeyState(state.promised(), state.epoch(), unfinished)));
            store.commit();
        }
    }
}
