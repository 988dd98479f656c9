package org.kith.overlay.share.replication;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareMessages.Patch;
import org.kith.overlay.share.protocol.ShareMessages.Patches;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.state.ByteMap;

class RangeComparisonTest {
    private static final RegionBallot POSITIVE =
            new RegionBallot(Region.of(new Span(1, 0, Long.MAX_VALUE)), Ballot.NONE);

    private static ByteMap records(IntStream positions, int valueBytes) {
        ByteMap records = ByteMap.onHeap();
        positions.forEach(position -> records.set(Records.address(1, new Id(1, position)), new byte[valueBytes]));
        return records;
    }

    /** Returns how many records travelled. */
    private static int repair(ByteMap from, ByteMap to) {
        RangeComparison target = new RangeComparison(to, POSITIVE);
        int sent = 0;
        ByteString after = ByteString.EMPTY;
        do {
            Patches patches = new RangeComparison(from, POSITIVE).patches(target.summarise(after), List::of);
            for (Patch patch : patches.list()) {
                target.apply(patch);
                sent += patch.records().size();
            }
            after = patches.reached();
        } while (!after.isEmpty());
        return sent;
    }

    @Test
    void seekingFindsJustTheRecordsOfAnyRegionInEveryKeySpace() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            Region region = Region.NONE;
            for (int box = 0; box < 3; box++) {
                long domain = random.nextInt(6) - 3L;
                long from = random.nextInt(10) - 5L;
                region = region.plus(Region.of(new Cell(
                                new Arc(domain, random.nextInt(6) - 3), new Arc(from, random.nextInt(10) - 5))))
                        .minus(Region.of(Span.whole(random.nextInt(6) - 3)));
            }
            ByteMap all = ByteMap.onHeap();
            ByteMap inside = ByteMap.onHeap();
            for (int record = 0; record < 100; record++) {
                Id key = new Id(random.nextInt(8) - 4, random.nextInt(12) - 6);
                byte[] address = Records.address(List.of(0, 1, 127, 128, 255).get(random.nextInt(5)), key);
                all.set(address, address);
                inside.set(address, region.contains(Span.of(key)) ? address : null);
            }
            assertThat(new RangeComparison(all, new RegionBallot(region, Ballot.NONE)).fingerprint())
                    .isEqualTo(new RangeComparison(inside, new RegionBallot(Region.ALL, Ballot.NONE)).fingerprint());
        }
    }

    @Test
    void onlyTheRangesThatDifferTravel() {
        var source = records(IntStream.range(0, 40_000).filter(position -> position != 30_000), 1);
        var stale = records(IntStream.range(0, 40_000).filter(position -> position != 5), 1);
        assertThat(repair(source, stale)).isBetween(1, 2 * 128 + 1);
        assertThat(stale.all()).hasSize(39_999);
        assertThat(stale.get(Records.address(1, new Id(1, 5)))).isNotNull();
        assertThat(stale.get(Records.address(1, new Id(1, 30_000)))).isNull();
        assertThat(repair(source, stale)).isZero();
    }

    @Test
    void anyCopyBecomesEqualToItsSourceAndOtherKeysStay() {
        Random random = new Random(1);
        for (int round = 0; round < 20; round++) {
            var source = records(random.ints(random.nextInt(3000), 0, 4000), random.nextInt(2000));
            var copy = records(IntStream.concat(IntStream.of(-1), random.ints(random.nextInt(3000), 0, 4000)), 1);
            repair(source, copy);
            byte[] outside = Records.address(1, new Id(1, -1));
            assertThat(copy.get(outside)).isNotNull();
            copy.set(outside, null);
            assertThat(copy.all()).hasSameSizeAs(source.all());
            source.all().forEach(record -> assertThat(copy.get(record.getKey())).isEqualTo(record.getValue()));
        }
    }
}
