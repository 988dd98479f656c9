package org.kith.storage.index.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BatchSizeTest {
    private final BatchSize size = new BatchSize(Duration.ofSeconds(2));

    private int settledAt(Duration perQuad) {
        for (int batch = 0; batch < 20; batch++) {
            size.took(size.quads(), perQuad.toNanos() * size.quads());
        }
        return size.quads();
    }

    @Test
    void batchesGrowWhileTheirTimeDoesNotDependOnTheirSize() {
        settledAt(Duration.ofSeconds(1));
        for (int batch = 0; batch < 30; batch++) {
            size.took(size.quads(), Duration.ofSeconds(3).toNanos());
        }
        assertThat(size.quads()).isEqualTo(16_384);
    }

    @Test
    void batchesShrinkUntilTheyFitTheTimeoutAndGrowBack() {
        assertThat(settledAt(Duration.ofNanos(1000))).isEqualTo(16_384);
        assertThat(settledAt(Duration.ofMillis(1))).isBetween(2000, 4500);
        assertThat(settledAt(Duration.ofSeconds(1))).isEqualTo(1024);
        assertThat(settledAt(Duration.ofNanos(1000))).isEqualTo(16_384);
    }
}
