package org.kith.overlay.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.RegionMap;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.KeyState;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.state.ByteMap;
import org.kith.overlay.state.RecordStore;
import org.kith.overlay.state.RocksStore;
import org.kith.overlay.state.SortedBlock;
import org.kith.overlay.wire.Codec;

/**
 * What a {@link Share} keeps through a crash. One on the heap stands in for a disk when it is handed to the share of
 * the restarted node.
 */
public final class ShareStore implements AutoCloseable {
    private static final Codec<KeyStates> STATES = Codec.of(KeyStates.class);
    private static final Codec<Count> COUNT = Codec.of(Count.class);

    private record KeyStates(List<RegionState> list) {}

    private record Count(long value) {}

    /** The stored name of the acceptor's state. */
    private static final String STATES_NAME = "ledger";

    private final RecordStore store;
    private final ByteMap tokens;

    /** The keys that may have changes which the store has staged. They are others' keys, so they are seldom read. */
    private Region staged = Region.ALL;

    /** Leases are granted from this on the node's thread. */
    private volatile RegionMap<KeyState> states = RegionMap.of(Region.ALL, KeyState.BLANK);

    private ShareStore(RecordStore store) {
        this.store = store;
        tokens = store.tokens();
        KeyStates stored = read(STATES_NAME, STATES);
        if (stored != null) {
            Map<KeyState, Region> regions = new LinkedHashMap<>();
            stored.list.forEach(part -> regions.put(part.state(), part.region()));
            states = new RegionMap<>(regions);
        }
    }

    /** The share in a node's data folder or, without a folder, a store on the heap. */
    public static ShareStore open(@Nullable Path folder) {
        return new ShareStore(folder == null ? new RecordStore.OnHeap(ByteMap.onHeap()) : RocksStore.open(folder));
    }

    /** A store on the heap that gives up speed for size, as a simulation of many nodes must. */
    @Internal
    public static ShareStore compact() {
        return new ShareStore(new RecordStore.OnHeap(ByteMap.compact()));
    }

    private <T> @Nullable T read(String name, Codec<T> codec) {
        byte[] bytes = store.values().get(name.getBytes(UTF_8));
        return bytes == null ? null : codec.decode(bytes);
    }

    private <T> void commit(String name, Codec<T> codec, T value) {
        store.values().set(name.getBytes(UTF_8), codec.encode(value));
        store.commit();
    }

    /** Counts one more start of the node, and returns how many came before. */
    long start() {
        long before = Objects.requireNonNullElse(read("starts", COUNT), new Count(0)).value;
        commit("starts", COUNT, new Count(before + 1));
        return before;
    }

    /** The records, of which only those of these keys may be read or changed. */
    @Internal
    public ByteMap records(Region keys) {
        if (staged.meets(keys)) {
            store.mergeStaged();
            staged = Region.NONE;
        }
        return store.records();
    }

    /** Small values by name. */
    @Internal
    public ByteMap values() {
        return store.values();
    }

    @Internal
    public RegionMap<KeyState> states() {
        return states;
    }

    /** Commits the acceptor's state, in one transaction with the records that have changed. */
    @Internal
    public void save(RegionMap<KeyState> next) {
        if (!next.equals(states)) {
            List<RegionState> parts = new ArrayList<>();
            next.regions().forEach((state, region) -> parts.add(new RegionState(region, state)));
            commit(STATES_NAME, STATES, new KeyStates(parts));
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
        store.commit();
    }

    /** Commits these changes to the records of these keys, together with all earlier ones. */
    @Internal
    public void commit(Region keys, SortedBlock changes) {
        staged = staged.plus(keys);
        store.commit(changes);
    }

    @Override
    public void close() {
        store.close();
    }
}
