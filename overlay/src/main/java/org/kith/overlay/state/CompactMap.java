package org.kith.overlay.state;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A map on the heap that takes about a fifth of a plain one: a small log-structured merge tree. Recent changes lie over
 * sorted runs of compressed blocks. Reads are slower once there are runs.
 */
final class CompactMap implements ByteMap {
    private static final long RECENT_BYTES = 1 << 20;
    private static final int BLOCK_BYTES = 8 << 10;

    /** So many runs of one level are merged into one of the next. */
    private static final int FAN_IN = 4;

    /** Its blocks, by their first keys. */
    private record Run(int level, NavigableMap<byte[], SortedBlock> blocks) {
        static Run of(int level, Iterator<Map.Entry<byte[], byte[]>> sorted) {
            NavigableMap<byte[], SortedBlock> blocks = new TreeMap<>(Arrays::compareUnsigned);
            for (var rest = Iterators.peekingIterator(sorted); rest.hasNext(); ) {
                blocks.put(requireNonNull(rest.peek()).getKey(), SortedBlock.of(rest, BLOCK_BYTES));
            }
            return new Run(level, blocks);
        }

        Iterator<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
            byte[] first = Objects.requireNonNullElse(blocks.floorKey(from), from);
            var some = (to == null ? blocks.tailMap(first) : blocks.subMap(first, to))
                    .values()
                    .iterator();
            var changes = Iterators.concat(Iterators.transform(some, SortedBlock::changes));
            return new AbstractIterator<>() {
                @Override
                protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
                    while (changes.hasNext()) {
                        Map.Entry<byte[], byte[]> change = changes.next();
                        if (to != null && Arrays.compareUnsigned(change.getKey(), to) >= 0) {
                            break;
                        }
                        if (Arrays.compareUnsigned(change.getKey(), from) >= 0) {
                            return change;
                        }
                    }
                    return endOfData();
                }
            };
        }
    }

    private final SortedChanges recent = new SortedChanges();

    /** The newest first, so that levels never fall. */
    private final List<Run> runs = new ArrayList<>(0);

    @Override
    public byte @Nullable [] get(byte[] key) {
        Map.Entry<byte[], byte[]> found = Iterables.getFirst(between(key, Arrays.copyOf(key, key.length + 1)), null);
        return found == null ? null : found.getValue();
    }

    @Override
    public void set(byte[] key, byte @Nullable [] value) {
        recent.set(key, value);
        if (recent.bytes() < RECENT_BYTES) {
            return;
        }
        runs.add(0, Run.of(0, SortedChanges.merged(List.of(recent.iterator()), !runs.isEmpty())));
        recent.clear();
        while (runs.size() >= FAN_IN && runs.get(FAN_IN - 1).level == runs.get(0).level) {
            List<Run> newest = runs.subList(0, FAN_IN);
            var all = Lists.transform(newest, run -> run.between(new byte[0], null));
            // Removals matter only while an older run may have their keys.
            Run merged = Run.of(runs.get(0).level + 1, SortedChanges.merged(all, runs.size() > FAN_IN));
            newest.clear();
            runs.add(0, merged);
        }
    }

    @Override
    public Iterable<Map.Entry<byte[], byte[]>> between(byte[] from, byte @Nullable [] to) {
        return () -> {
            List<Iterator<Map.Entry<byte[], byte[]>>> layers = new ArrayList<>(List.of(recent.between(from, to)));
            runs.forEach(run -> layers.add(run.between(from, to)));
            return SortedChanges.merged(layers, false);
        };
    }
}
