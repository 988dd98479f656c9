package org.kith.overlay.share;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Span;
import org.kith.overlay.state.Database;
import org.kith.overlay.wire.Codec;

/**
 * A node's records, and the keys for which it has <em>all</em> records. Owning a key is not enough to answer for it:
 * its records may still be on their way, or have gone with a node that crashed. For the node's worker only.
 */
final class Holdings {
    private static final int FORMAT = 1;
    private static final Codec<Region> REGION = Codec.of(Region.class);

    /** A hand-over goes in parcels of about this size, each acknowledged before the next. */
    private static final int PARCEL_BYTES = 512 << 10;

    record Stored(ByteString address, ByteString value) {}

    /** Some records of a region. With the last parcel the receiver has them all. */
    record Parcel(Region region, List<Stored> records, boolean first, boolean last) {}

    private final @Nullable Database database;
    private final Records records;
    private final boolean isNew;
    private Region held;

    /** Being handed over. A write here could be left behind, and a read could miss one at the new owner. */
    private Region frozen = Region.NONE;

    /** Where some parcels have come, but not the last. */
    private Region arriving = Region.NONE;

    Holdings(@Nullable Path folder) {
        database = folder == null ? null : Database.open(folder.resolve("share.db"), FORMAT);
        records = new Records(database == null ? new TreeMap<>(Arrays::compareUnsigned) : database.map("records"));
        Region stored = database == null ? null : database.read("held", REGION);
        isNew = stored == null;
        held = stored == null ? Region.NONE : stored;
    }

    /** For an overlay's first node. One that has been a member before holds what it held then. */
    void found() {
        if (isNew) {
            hold(Region.ALL);
        }
    }

    boolean answersFor(Span span) {
        return held.contains(span) && (frozen.isEmpty() || held.minus(frozen).contains(span));
    }

    /** What the work writes is durable when this returns. */
    <T> T use(Function<Records, T> work) {
        T result = work.apply(records);
        if (records.takeChanged() && database != null) {
            database.commit();
        }
        return result;
    }

    void freeze(Region region) {
        frozen = region;
    }

    /** The next parcel of a region, after the address at which the one before ended. */
    Parcel pack(Region region, byte[] after) {
        List<Stored> packed = new ArrayList<>();
        int bytes = 0;
        for (Map.Entry<byte[], byte[]> record : records.beyond(after)) {
            if (bytes >= PARCEL_BYTES) {
                return new Parcel(region, packed, after.length == 0, false);
            }
            if (region.contains(Span.of(Records.key(record.getKey())))) {
                packed.add(new Stored(ByteString.copyFrom(record.getKey()), ByteString.copyFrom(record.getValue())));
                bytes += record.getKey().length + record.getValue().length;
            }
        }
        return new Parcel(region, packed, after.length == 0, true);
    }

    /** Records of keys that are already held come from a repeated parcel, and are older than the ones here. */
    void unpack(Parcel parcel, Region owned) {
        if (!parcel.first() && !parcel.region().minus(arriving).minus(held).isEmpty()) {
            throw new KithException("it no longer has the earlier parcels");
        }
        arriving = parcel.last() ? arriving.minus(parcel.region()) : arriving.plus(parcel.region());
        for (Stored record : parcel.records()) {
            byte[] address = record.address().toByteArray();
            if (!held.contains(Span.of(Records.key(address)))) {
                records.put(address, record.value().toByteArray());
            }
        }
        Region now = parcel.last() ? held.plus(parcel.region()) : held;
        hold(owned.minus(now).isEmpty() ? now.plus(owned) : now);
    }

    /** The keys that are held but not owned. Parcels for keys that went to another node meanwhile are thrown away. */
    Region strays(Region owned) {
        Region abandoned = arriving.minus(owned).minus(held);
        if (!abandoned.isEmpty()) {
            drop(abandoned);
            arriving = arriving.minus(abandoned);
        }
        return held.minus(owned);
    }

    /** Another node holds the region now. */
    void drop(Region region) {
        List<byte[]> gone = new ArrayList<>();
        for (Map.Entry<byte[], byte[]> record : records.beyond(new byte[0])) {
            if (region.contains(Span.of(Records.key(record.getKey())))) {
                gone.add(record.getKey());
            }
        }
        gone.forEach(records::remove);
        hold(held.minus(region));
    }

    private void hold(Region region) {
        if (database != null) {
            database.write("held", REGION, region);
            database.commit();
        }
        held = region;
    }

    void close() {
        if (database != null) {
            database.close();
        }
    }
}
