package org.kith.overlay.share;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Patch;
import org.kith.overlay.share.Messages.Patches;

class ComparisonTest {
    private static final Keys POSITIVE = new Keys(Region.of(new Span(1, 0, Long.MAX_VALUE)), Ballot.NONE);

    private static NavigableMap<byte[], byte[]> records(IntStream positions, int valueBytes) {
        NavigableMap<byte[], byte[]> records = new TreeMap<>(Arrays::compareUnsigned);
        positions.forEach(position -> records.put(Records.address(1, new Id(1, position)), new byte[valueBytes]));
        return records;
    }

    /** Returns how many records travelled. */
    private static int repair(NavigableMap<byte[], byte[]> from, NavigableMap<byte[], byte[]> to) {
        Comparison target = new Comparison(to, POSITIVE);
        int sent = 0;
        ByteString after = ByteString.EMPTY;
        do {
            Patches patches = new Comparison(from, POSITIVE).patches(target.summarise(after), List::of);
            for (Patch patch : patches.list()) {
                target.clear(patch.after(), patch.last());
                patch.records()
                        .forEach(record -> to.put(
                                record.address().toByteArray(), record.value().toByteArray()));
                sent += patch.records().size();
            }
            after = patches.reached();
        } while (!after.isEmpty());
        return sent;
    }

    @Test
    void onlyTheRangesThatDifferTravel() {
        var source = records(IntStream.range(0, 40_000).filter(position -> position != 30_000), 1);
        var stale = records(IntStream.range(0, 40_000).filter(position -> position != 5), 1);
        assertThat(repair(source, stale)).isBetween(1, 2 * 128 + 1);
        assertThat(stale.keySet())
                .hasSize(39_999)
                .usingElementComparator(Arrays::compareUnsigned)
                .endsWith(source.lastKey());
        assertThat(stale.containsKey(Records.address(1, new Id(1, 30_000)))).isFalse();
        assertThat(repair(source, stale)).isZero();
    }

    @Test
    void anyCopyBecomesEqualToItsSourceAndOtherKeysStay() {
        Random random = new Random(1);
        for (int round = 0; round < 20; round++) {
            var source = records(random.ints(random.nextInt(3000), 0, 4000), random.nextInt(2000));
            var copy = records(IntStream.concat(IntStream.of(-1), random.ints(random.nextInt(3000), 0, 4000)), 1);
            repair(source, copy);
            assertThat(copy.remove(Records.address(1, new Id(1, -1)))).isNotNull();
            assertThat(copy.size()).isEqualTo(source.size());
            source.forEach((address, value) -> assertThat(copy.get(address)).isEqualTo(value));
        }
    }
}
