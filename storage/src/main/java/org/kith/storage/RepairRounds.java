package org.kith.storage;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.kith.overlay.Internal;
import org.kith.overlay.share.Presumption;
import org.kith.storage.Audit.View;

/** The rounds of a settle: how many there are, and in which of them nodes may act on an operator's word. */
@Internal
public final class RepairRounds {
    public static final int MOST_ROUNDS = 8;

    /**
     * Unchanged troubles end a settle only after so many. The first round presumes nothing, and restoring lost keys
     * takes three: to start them afresh, to publish again, and to hear that that is done.
     */
    private static final int PATIENT_ROUNDS = 4;

    private RepairRounds() {}

    /**
     * Gives what is amiss after the last round.
     *
     * @param overlay the nodes that are in reach
     * @param round has those nodes do their upkeep at once, and gives what is still amiss
     */
    public static List<String> run(
            Recovery recovery, Supplier<List<View>> overlay, BiFunction<List<View>, Recovery, List<String>> round) {
        List<String> troubles = List.of();
        for (int done = 0; done < MOST_ROUNDS; done++) {
            List<View> views = overlay.get();
            List<String> before = troubles;
            troubles = round.apply(views, allowed(recovery, views, done));
            if (troubles.isEmpty() || (done >= PATIENT_ROUNDS && troubles.equals(before))) {
                break;
            }
        }
        return troubles;
    }

    private static Recovery allowed(Recovery recovery, List<View> views, int roundsDone) {
        // Two nodes that both take a key for their own must not both act on an operator's word.
        if (!Audit.ringFaults(views).isEmpty()) {
            return Recovery.NONE;
        }
        return roundsDone == 0 ? new Recovery(Presumption.NONE, recovery.without()) : recovery;
    }
}
