package org.kith.testbed.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;

class IndexHeapTest {
    private static final long QUADS = 1_000_000;
    private static final long TERM_BYTES = 200_000_000;

    @Test
    void aLoadThatCannotFitIsRefusedWithTheSizeThatWould() {
        IndexHeap index = new IndexHeap(false, 16, 3);
        long needed = index.heapFor(QUADS, TERM_BYTES);
        assertThatThrownBy(() -> index.requireRoom(QUADS, TERM_BYTES, 64 << 20))
                .isInstanceOf(KithException.class)
                .hasMessageContainingAll((needed >> 20) + " MiB", "there are 64", "-Xmx4736m", "--data");
        assertThatCode(() -> index.requireRoom(QUADS, TERM_BYTES, needed)).doesNotThrowAnyException();
    }

    @Test
    void aSmallLoadIsNotChargedForEveryNodeOfALargeSimulation() {
        assertThat(new IndexHeap(true, 10_000, 3).bytes(100, 10_000)).isLessThan(1 << 20);
    }
}
