package org.kith.overlay.share.replication;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.ShareStore;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.Stamp;
import org.kith.overlay.wire.Codec;

/**
 * The {@link Stamp}s of a node's copies, by which equal copies are known without reading them. Each change here becomes
 * durable in the same commit as the change to the records that caused it. For the worker only.
 */
public record Stamps(ShareStore store) {
    private static final byte[] PREFIX = "stamp".getBytes(UTF_8);
    private static final Codec<Stamp> STAMP = Codec.of(Stamp.class);

    /** An owner's copy has writes that are in no batch yet. */
    private static final long AHEAD = -1;

    private static byte[] name(Ballot version) {
        return Bytes.concat(PREFIX, Longs.toByteArray(version.round()), Longs.toByteArray(version.node()));
    }

    /** A copy has just been given this version. The stamps of versions that no copy has any longer go. */
    void start(Ballot version) {
        for (Stamp old : all()) {
            if (!isHeld(old.version(), Region.ALL)) {
                store.values().set(name(old.version()), null);
            }
        }
        store.values().set(name(version), STAMP.encode(new Stamp(version, 0)));
    }

    /** The copy has the writes of so many batches, and no others. A stamp that was removed stays removed. */
    void reached(Ballot version, long batches) {
        if (store.values().get(name(version)) != null) {
            store.values().set(name(version), STAMP.encode(new Stamp(version, batches)));
        }
    }

    void ahead(Ballot version) {
        reached(version, AHEAD);
    }

    /** The copies of these keys are about to be patched, so that their versions no longer say what they hold. */
    void remove(Region keys) {
        for (Stamp stamp : all()) {
            if (isHeld(stamp.version(), keys)) {
                store.values().set(name(stamp.version()), null);
            }
        }
    }

    public List<Stamp> of(Region keys) {
        return all().stream()
                .filter(stamp -> stamp.batches() != AHEAD && isHeld(stamp.version(), keys))
                .toList();
    }

    private List<Stamp> all() {
        List<Stamp> all = new ArrayList<>();
        for (Map.Entry<byte[], byte[]> stored : store.values().between(PREFIX, Records.after(PREFIX))) {
            all.add(STAMP.decode(stored.getValue()));
        }
        return all;
    }

    private boolean isHeld(Ballot version, Region keys) {
        return store.states().any(keys, state -> {
            CopyVersion copy = state.copy();
            return copy != null && copy.ballot().equals(version);
        });
    }
}
