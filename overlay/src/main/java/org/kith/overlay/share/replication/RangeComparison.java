package org.kith.overlay.share.replication;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.protocol.ShareMessages.Block;
import org.kith.overlay.share.protocol.ShareMessages.Change;
import org.kith.overlay.share.protocol.ShareMessages.FencingToken;
import org.kith.overlay.share.protocol.ShareMessages.Patch;
import org.kith.overlay.share.protocol.ShareMessages.Patches;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.Summary;
import org.kith.overlay.state.ByteMap;

/** Compares one copy of a region with another, range by range, so that only the ranges that differ have to travel. */
public record RangeComparison(ByteMap records, RegionBallot keys) {
    private static final int BLOCK_RECORDS = 128;
    private static final int BLOCKS = 128;
    private static final int CLEARED_AT_ONCE = 16_384;

    /** Patches go in batches of about this size, each acknowledged before the next. */
    private static final int BATCH_BYTES = 1 << 20;

    Summary summarise(ByteString after) {
        List<Block> blocks = new ArrayList<>();
        Iterator<Map.Entry<byte[], byte[]>> rest =
                between(after, ByteString.EMPTY).iterator();
        do {
            var block = ImmutableList.copyOf(Iterators.limit(rest, BLOCK_RECORDS));
            ByteString last = rest.hasNext()
                    ? ByteString.copyFrom(block.get(block.size() - 1).getKey())
                    : ByteString.EMPTY;
            blocks.add(new Block(last, hash(block)));
        } while (rest.hasNext() && blocks.size() < BLOCKS);
        return new Summary(keys, after, blocks);
    }

    /** What the other copy needs from this one. The last batch also has the writers' fencing tokens. */
    Patches patches(Summary other, Supplier<List<FencingToken>> tokens) {
        List<Patch> patches = new ArrayList<>();
        ByteString after = other.after();
        long bytes = 0;
        for (Block block : other.blocks()) {
            // Hashing stops one record beyond a block: a longer range differs in any case, and may be huge.
            if (hash(Iterables.limit(between(after, block.last()), BLOCK_RECORDS + 1)) != block.hash()) {
                List<Change> changes = new ArrayList<>();
                for (Map.Entry<byte[], byte[]> record : between(after, block.last())) {
                    ByteString address = ByteString.copyFrom(record.getKey());
                    changes.add(new Change(address, ByteString.copyFrom(record.getValue())));
                    bytes += address.size() + record.getValue().length;
                    if (bytes >= BATCH_BYTES) {
                        patches.add(new Patch(after, address, changes));
                        return new Patches(keys, patches, address, List.of());
                    }
                }
                patches.add(new Patch(after, block.last(), changes));
            }
            after = block.last();
        }
        return new Patches(keys, patches, after, after.isEmpty() ? tokens.get() : List.of());
    }

    /** Replaces a range's records by the patch's. */
    void apply(Patch patch) {
        clear(patch.after(), patch.last());
        for (Change change : patch.records()) {
            ByteString value = change.value();
            records.set(change.address().toByteArray(), value == null ? null : value.toByteArray());
        }
    }

    private void clear(ByteString after, ByteString last) {
        ImmutableList.copyOf(Iterables.transform(between(after, last), Map.Entry::getKey))
                .forEach(address -> records.set(address, null));
    }

    /** Removes the next few records, and gives the last address of those, or the empty one if none is left. */
    ByteString clearSome(ByteString after) {
        List<byte[]> doomed = ImmutableList.copyOf(Iterables.transform(
                Iterables.limit(between(after, ByteString.EMPTY), CLEARED_AT_ONCE), Map.Entry::getKey));
        doomed.forEach(address -> records.set(address, null));
        return doomed.size() < CLEARED_AT_ONCE ? ByteString.EMPTY : ByteString.copyFrom(Iterables.getLast(doomed));
    }

    /** The hash of all the region's records. */
    public long fingerprint() {
        return hash(between(ByteString.EMPTY, ByteString.EMPTY));
    }

    /** The region's records. Where it meets one of other keys, it seeks to where the region goes on. */
    private Iterable<Map.Entry<byte[], byte[]>> between(ByteString after, ByteString last) {
        byte[] end = last.isEmpty() ? null : successor(last);
        return () -> new AbstractIterator<>() {
            private Iterator<Map.Entry<byte[], byte[]>> rest = records.between(
                            after.isEmpty() ? new byte[0] : successor(after), end)
                    .iterator();

            @Override
            protected Map.@Nullable Entry<byte[], byte[]> computeNext() {
                while (rest.hasNext()) {
                    Map.Entry<byte[], byte[]> record = rest.next();
                    Id key = Records.key(record.getKey());
                    if (keys.region().contains(Span.of(key))) {
                        return record;
                    }
                    byte[] onward = keys.region()
                            .firstAfter(key)
                            .map(first -> Records.address(record.getKey()[0], first))
                            .orElseGet(() -> new byte[] {(byte) (record.getKey()[0] + 1)});
                    boolean pastLastKeySpace = Arrays.compareUnsigned(onward, record.getKey()) < 0;
                    if (pastLastKeySpace || (end != null && Arrays.compareUnsigned(onward, end) >= 0)) {
                        break;
                    }
                    rest = records.between(onward, end).iterator();
                }
                return endOfData();
            }
        };
    }

    private static byte[] successor(ByteString address) {
        return Arrays.copyOf(address.toByteArray(), address.size() + 1);
    }

    private static long hash(Iterable<Map.Entry<byte[], byte[]>> block) {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        for (Map.Entry<byte[], byte[]> record : block) {
            hasher.putInt(record.getKey().length).putBytes(record.getKey());
            hasher.putInt(record.getValue().length).putBytes(record.getValue());
        }
        return hasher.hash().asLong();
    }
}
