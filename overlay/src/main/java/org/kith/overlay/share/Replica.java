package org.kith.overlay.share;

import com.google.protobuf.ByteString;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Service;
import org.kith.overlay.share.Messages.Change;
import org.kith.overlay.share.Messages.Consent;
import org.kith.overlay.share.Messages.Copy;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Loss;
import org.kith.overlay.share.Messages.Patch;
import org.kith.overlay.share.Messages.Patches;
import org.kith.overlay.share.Messages.Slot;
import org.kith.overlay.share.Messages.Stamp;
import org.kith.overlay.share.Messages.Summary;
import org.kith.overlay.share.Messages.Writes;

/** A node as holder of copies: it has them made and stamped, and takes their owners' writes. For the worker only. */
final class Replica {
    /** A copy that is in step with its owner. A restart forgets this, and the owner then compares it anew. */
    private static final class Following {
        final Keys keys;
        long writes;
        boolean closedToWrites;

        Following(Keys keys) {
            this.keys = keys;
        }
    }

    private final ShareStore store;
    private final Map<Long, Following> byOwner = new HashMap<>(4);

    Replica(ShareStore store) {
        this.store = store;
    }

    ShareStore store() {
        return store;
    }

    /** Ends the lower ballots that these keys touch. An owner's own next ballot leaves it its reads. */
    void fence(Keys by) {
        byOwner.values().removeIf(following -> {
            Ballot ballot = following.keys.ballot();
            boolean fenced = by.ballot().isAbove(ballot) && by.region().meets(following.keys.region());
            following.closedToWrites |= fenced;
            return fenced && by.ballot().node() != ballot.node();
        });
    }

    private @Nullable Following following(Ballot ballot) {
        Following following = byOwner.get(ballot.node());
        return following != null && following.keys.ballot().equals(ballot) ? following : null;
    }

    boolean mayRead(Ballot ballot) {
        return following(ballot) != null;
    }

    boolean mayWrite(Ballot ballot) {
        Following following = following(ballot);
        return following != null && !following.closedToWrites;
    }

    /** Durable when it consents. The owner sends the next writes only then, so a lower number is a repeat. */
    Consent write(Writes writes) {
        Following following = following(writes.ballot());
        if (following == null || following.closedToWrites) {
            return new Consent(false);
        }
        if (writes.number() > following.writes) {
            writes.changes().forEach(this::apply);
            writes.eras().forEach(store::advance);
            store.commit();
            following.writes = writes.number();
        }
        return new Consent(true);
    }

    private void apply(Change change) {
        ByteString value = change.value();
        store.records().set(change.address().toByteArray(), value == null ? null : value.toByteArray());
    }

    Summary summarise(Summary from) {
        return new Comparison(store.records(), from.keys()).summarise(from.after());
    }

    Patches compare(Summary other) {
        requirePromised(other.keys());
        return new Comparison(store.records(), other.keys()).patches(other, store::eras);
    }

    /**
     * A copy that is half mended mixes two copies, and misses no write that both have. A patch that comes again after
     * the stamp could undo later writes.
     */
    Service.Nothing mend(Patches patches) {
        requirePromised(patches.keys());
        if (!isStamped(patches.keys())) {
            Comparison own = new Comparison(store.records(), patches.keys());
            for (Patch patch : patches.list()) {
                own.clear(patch.after(), patch.last());
                patch.records().forEach(this::apply);
            }
            patches.eras().forEach(store::advance);
            if (!patches.list().isEmpty()) {
                // Marked, so that it is dropped in time if it is never finished.
                Stamp unfinished = new Stamp(Ballot.NONE, null);
                store.save(store.slots()
                        .with(
                                patches.keys().region(),
                                slot -> slot.copy() == null
                                        ? new Slot(slot.promised(), slot.term(), unfinished)
                                        : slot));
                store.commit();
            }
        }
        return Service.NOTHING;
    }

    /** Before a copy is made from one that has losses, it takes them on, so that it never passes for whole. */
    Service.Nothing stamp(Copy copy) {
        Keys keys = copy.keys();
        requirePromised(keys);
        if (isStamped(keys)) {
            return Service.NOTHING;
        }
        Atlas<Slot> slots = store.slots();
        if (copy.finished()) {
            Stamp stamp = new Stamp(keys.ballot(), null);
            slots = slots.with(keys.region(), slot -> new Slot(slot.promised(), slot.term(), stamp));
        }
        for (Loss loss : copy.losses()) {
            slots = slots.with(loss.region(), slot -> {
                Stamp stamp = slot.copy();
                return stamp == null
                        ? slot
                        : new Slot(slot.promised(), slot.term(), new Stamp(stamp.ballot(), loss.ballot()));
            });
        }
        store.save(slots);
        if (copy.finished()) {
            byOwner.put(keys.ballot().node(), new Following(keys));
        }
        return Service.NOTHING;
    }

    private boolean isStamped(Keys keys) {
        return store.slots().any(keys.region(), slot -> {
            Stamp copy = slot.copy();
            return copy != null && copy.ballot().equals(keys.ballot());
        });
    }

    private void requirePromised(Keys keys) {
        if (store.slots().any(keys.region(), slot -> !slot.promised().equals(keys.ballot()))) {
            throw new KithException("another node has claimed these keys meanwhile");
        }
    }

    /** Durable with the next commit. */
    void drop(Region region) {
        if (!region.isEmpty()) {
            new Comparison(store.records(), new Keys(region, Ballot.NONE)).clear(ByteString.EMPTY, ByteString.EMPTY);
        }
    }
}
