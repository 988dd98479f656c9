package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Presumption;
import org.kith.storage.Audit.View;

class RepairRoundsTest {
    private static final Peer A = new Peer(new Id(1, 1), "a");
    private static final Peer B = new Peer(new Id(1, 2), "b");
    private static final Recovery WORD = new Recovery(Presumption.DEAD_AND_COPIES_CURRENT, List.of("gone"));
    private static final List<View> WHOLE = List.of(view(A, B), view(B, A));

    private final List<Recovery> allowed = new ArrayList<>();

    private static View view(Peer self, Peer... leaves) {
        return new View(self.address(), self, List.of(leaves), "", List.of(), 0);
    }

    private List<String> settle(List<View> overlay, IntFunction<List<String>> troublesAfterRound) {
        return RepairRounds.run(WORD, () -> overlay, (views, recovery) -> {
            allowed.add(recovery);
            return troublesAfterRound.apply(allowed.size());
        });
    }

    @Test
    void nobodyIsPresumedDeadUntilARoundHasFailedWithoutThat() {
        assertThat(settle(WHOLE, round -> round == 1 ? List.of("no majority") : List.of()))
                .isEmpty();
        assertThat(allowed).containsExactly(new Recovery(Presumption.NONE, List.of("gone")), WORD);
    }

    @Test
    void anOperatorsWordDoesNotCountOnABrokenRing() {
        assertThat(settle(List.of(view(A), view(B)), round -> List.of("no majority")))
                .containsExactly("no majority");
        assertThat(allowed).containsOnly(Recovery.NONE);
    }

    @Test
    void roundsEndOnceNothingChanges() {
        settle(WHOLE, round -> List.of("the same"));
        assertThat(allowed).hasSize(5);
    }

    @Test
    void roundsAreBoundedWhileTroublesKeepChanging() {
        assertThat(settle(WHOLE, round -> List.of("trouble " + round))).containsExactly("trouble 8");
    }
}
