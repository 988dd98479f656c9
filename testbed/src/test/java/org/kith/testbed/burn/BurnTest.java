package org.kith.testbed.burn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.share.Presumption;
import org.kith.testbed.Member;

/** The last seeds of the fixed set have each found a fault. Run more with {@code -Dkith.seeds=1000}, and one again with {@code -Dkith.seeds=1 -Dkith.seed=N}. */
class BurnTest {
    static IntStream seeds() {
        int first = Integer.getInteger("kith.seed", 0);
        Integer count = Integer.getInteger("kith.seeds");
        return count != null
                ? IntStream.range(first, first + count)
                : IntStream.concat(IntStream.rangeClosed(1, 10), IntStream.of(276, 283, 891));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void answersAreExactOrMarkedIncompleteAndAllRecovers(int seed) {
        try (Burn burn = Burn.drawn(seed)) {
            try {
                burn.run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e + "\n" + String.join("; ", burn.story), e);
            }
        }
    }

    @Test
    void aSeedFixesTheWholeRun() {
        try (Burn once = Burn.drawn(3);
                Burn again = Burn.drawn(3)) {
            once.run();
            again.run();
            assertThat(again.story).isEqualTo(once.story);
            assertThat(again.testbed.network().traffic())
                    .isEqualTo(once.testbed.network().traffic());
        }
    }

    /** The planted fault: each side of a partition is told that the other is dead, and so both carry on. */
    @Test
    void theCheckersCatchASplitBrain() {
        try (Burn burn = new Burn(1, 3, 1, 3)) {
            List<Member> all = List.copyOf(burn.testbed.members());
            burn.testbed.weather().partition(all.subList(0, 1));
            burn.testbed.pause(Duration.ofMinutes(3));
            for (Member member : all) {
                burn.testbed.network().await(member.peer().share().settle(Presumption.DEAD_AND_COPIES_CURRENT, false));
            }

            while (burn.truth.atLeast().isEmpty()) {
                burn.change(all.get(1));
            }
            assertThatThrownBy(() -> burn.query(all.get(0), "SELECT * { ?s ?p ?o }"))
                    .hasMessageContaining("the complete answer to");
        }
    }
}
