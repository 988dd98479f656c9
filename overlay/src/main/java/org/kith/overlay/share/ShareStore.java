package org.kith.overlay.share;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.RegionMap;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.state.ByteMap;
import org.kith.overlay.state.Database;
import org.kith.overlay.wire.Codec;

/**
 * What a {@link Share} keeps through a crash. One on the heap stands in for a disk when it is handed to the share of
 * the restarted node.
 */
public final class ShareStore implements AutoCloseable {
    private static final int FORMAT = 1;
    private static final Codec<KeyStates> STATES = Codec.of(KeyStates.class);
    private static final Codec<Count> COUNT = Codec.of(Count.class);

    private record KeyStates(List<RegionState> list) {}

    private record Count(long value) {}

    private final @Nullable Database database;
    private final ByteMap records;
    private final ByteMap tokens;
    private RegionMap<KeyState> states = RegionMap.of(Region.ALL, KeyState.BLANK);
    private long starts;

    private ShareStore(@Nullable Database database) {
        this.database = database;
        records = database == null ? ByteMap.onHeap() : database.map("records");
        tokens = database == null ? ByteMap.onHeap() : database.map("eras");
        KeyStates regionStates = database == null ? null : database.read("ledger", STATES);
        if (regionStates != null) {
            Map<KeyState, Region> regions = new LinkedHashMap<>();
            regionStates.list.forEach(regionState -> regions.put(regionState.state(), regionState.region()));
            states = new RegionMap<>(regions);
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

    @Internal
    public ByteMap records() {
        return records;
    }

    @Internal
    public RegionMap<KeyState> states() {
        return states;
    }

    /** Commits the acceptor's state, in one transaction with the records that have changed. */
    @Internal
    public void save(RegionMap<KeyState> next) {
        if (database != null && !next.equals(states)) {
            List<RegionState> regionStates = new ArrayList<>();
            next.regions().forEach((state, region) -> regionStates.add(new RegionState(region, state)));
            database.write("ledger", STATES, new KeyStates(regionStates));
            database.commit();
        }
        states = next;
    }

    @Internal
    public long token(long writer) {
        byte[] number = tokens.get(Longs.toByteArray(writer));
        return number == null ? 0 : Longs.fromByteArray(number);
    }

    @Internal
    public List<FencingToken> tokens() {
        return Streams.stream(tokens.all())
                .map(token ->
                        new FencingToken(Longs.fromByteArray(token.getKey()), Longs.fromByteArray(token.getValue())))
                .toList();
    }

    @Internal
    public void advance(FencingToken token) {
        if (token.number() > token(token.writer())) {
            tokens.set(Longs.toByteArray(token.writer()), Longs.toByteArray(token.number()));
        }
    }

    @Internal
    public void commit() {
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
