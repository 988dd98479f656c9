package org.kith.overlay.share.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;

class RegionTest {
    private static final long[] POINTS = {
        Long.MIN_VALUE, Long.MIN_VALUE + 1, -2, -1, 0, 1, 2, Long.MAX_VALUE - 1, Long.MAX_VALUE
    };

    private static Arc arc(Random random) {
        return new Arc(POINTS[random.nextInt(POINTS.length)], POINTS[random.nextInt(POINTS.length)]);
    }

    @Test
    void regionsOfWrappingCellsBehaveAsSetsOfKeys() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            Cell a = new Cell(arc(random), arc(random));
            Cell b = new Cell(arc(random), arc(random));
            for (long domain : POINTS) {
                for (long position : POINTS) {
                    Id key = new Id(domain, position);
                    Span span = Span.of(key);
                    assertThat(Region.of(a).minus(Region.of(b)).contains(span))
                            .isEqualTo(a.contains(key) && !b.contains(key));
                    assertThat(Region.of(a).plus(Region.of(b)).contains(span))
                            .isEqualTo(a.contains(key) || b.contains(key));
                    assertThat(Region.of(a).within(Region.of(b)).contains(span))
                            .isEqualTo(a.contains(key) && b.contains(key));
                }
            }
        }
    }

    @Test
    void aSpanMayBeCoveredBySeveralBoxesButNotWithAGap() {
        Region left = Region.of(new Cell(new Arc(0, 0), new Arc(0, 4)));
        assertThat(left.plus(Region.of(new Cell(new Arc(0, 0), new Arc(5, 9)))).contains(new Span(0, 2, 7)))
                .isTrue();
        assertThat(left.plus(Region.of(new Cell(new Arc(0, 0), new Arc(6, 9)))).contains(new Span(0, 2, 7)))
                .isFalse();
    }
}
