package org.kith.storage;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.kith.overlay.Internal;
import org.kith.overlay.share.Presumption;
import org.kith.storage.Audit.View;

/**
 * Runs the repair rounds of {@code settle}, and decides in which of them nodes may apply the operator's recovery
 * options.
 */
@Internal
public final class RepairRounds {
    public static final int MOST_ROUNDS = 8;

    /**
     * Repair gives up on unchanged problems only after this many rounds. The first applies no recovery option, and
     * restoring lost keys takes three: to recreate them empty, to publish again, and to confirm that.
     */
    private static final int PATIENT_ROUNDS = 4;

    private RepairRounds() {}

    /**
     * Returns the problems left after the last round.
     *
     * @param overlay the nodes that are in reach
     * @param round has those nodes do their upkeep at once, and returns the problems left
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
        // Two nodes that both think they own a key must not both apply the operator's recovery options.
        if (!Audit.ringFaults(views).isEmpty()) {
            return Recovery.NONE;
        }
        return roundsDone == 0 ? new Recovery(Presumption.NONE, recovery.without()) : recovery;
    }
}
