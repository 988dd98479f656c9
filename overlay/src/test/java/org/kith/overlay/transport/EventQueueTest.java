package org.kith.overlay.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EventQueueTest {
    @Test
    void tasksComeByTimeAndThenInTheOrderGiven() {
        Random random = new Random(1);
        EventQueue queue = new EventQueue();
        PriorityQueue<Long> expected = new PriorityQueue<>();
        List<Long> ran = new ArrayList<>();
        for (long order = 0; order < 20_000; order++) {
            long time = random.nextInt(50);
            long rank = time << 32 | order;
            queue.add(time, order, () -> ran.add(rank));
            expected.add(rank);
            while (!expected.isEmpty() && random.nextInt(order < 10_000 ? 3 : 2) == 0) {
                assertThat(queue.firstTime()).isEqualTo(expected.peek() >> 32);
                queue.poll().run();
                assertThat(ran.get(ran.size() - 1)).isEqualTo(expected.remove());
            }
        }
        assertThat(ran).hasSizeGreaterThan(10_000);
    }
}
