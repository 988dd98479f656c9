package org.kith.overlay.share;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.share.Messages.Era;
import org.kith.overlay.share.Messages.Line;
import org.kith.overlay.share.Messages.Slot;
import org.kith.overlay.state.ByteMap;
import org.kith.overlay.state.Database;
import org.kith.overlay.wire.Codec;

/**
 * What a {@link Share} keeps through a crash. One on the heap stands in for a disk when it is handed to the share of
 * the restarted node.
 */
public final class ShareStore implements AutoCloseable {
    private static final int FORMAT = 1;
    private static final Codec<Lines> LINES = Codec.of(Lines.class);
    private static final Codec<Count> COUNT = Codec.of(Count.class);

    private record Lines(List<Line> list) {}

    private record Count(long value) {}

    private final @Nullable Database database;
    private final ByteMap records;
    private final ByteMap eras;
    private Atlas<Slot> slots = Atlas.of(Region.ALL, Slot.BLANK);
    private long starts;

    private ShareStore(@Nullable Database database) {
        this.database = database;
        records = database == null ? ByteMap.onHeap() : database.map("records");
        eras = database == null ? ByteMap.onHeap() : database.map("eras");
        Lines lines = database == null ? null : database.read("ledger", LINES);
        if (lines != null) {
            Map<Slot, Region> regions = new LinkedHashMap<>();
            lines.list.forEach(line -> regions.put(line.slot(), line.region()));
            slots = new Atlas<>(regions);
        }
        Count stored = database == null ? null : database.read("starts", COUNT);
        starts = stored == null ? 0 : stored.value;
    }

    /** The folder's {@code share.db} or, without a folder, a store on the heap. */
    public static ShareStore open(@Nullable Path folder) {
        return new ShareStore(folder == null ? null : Database.open(folder.resolve("share.db"), FORMAT));
    }

    /** Counts one more start of the node, and returns how many came before. */
    long start() {
        if (database != null) {
            database.write("starts", COUNT, new Count(starts + 1));
            database.commit();
        }
        return starts++;
    }

    ByteMap records() {
        return records;
    }

    Atlas<Slot> slots() {
        return slots;
    }

    /** Commits them together with the records. */
    void save(Atlas<Slot> next) {
        if (database != null && !next.equals(slots)) {
            List<Line> lines = new ArrayList<>();
            next.regions().forEach((slot, region) -> lines.add(new Line(region, slot)));
            database.write("ledger", LINES, new Lines(lines));
            database.commit();
        }
        slots = next;
    }

    long era(long writer) {
        byte[] number = eras.get(Longs.toByteArray(writer));
        return number == null ? 0 : Longs.fromByteArray(number);
    }

    List<Era> eras() {
        return Streams.stream(eras.all())
                .map(era -> new Era(Longs.fromByteArray(era.getKey()), Longs.fromByteArray(era.getValue())))
                .toList();
    }

    void advance(Era era) {
        if (era.number() > era(era.writer())) {
            eras.set(Longs.toByteArray(era.writer()), Longs.toByteArray(era.number()));
        }
    }

    void commit() {
        if (database != null) {
            database.commit();
        }
    }

    @Override
    public void close() {
        if (database != null) {
            database.close();
        }
    }
}
