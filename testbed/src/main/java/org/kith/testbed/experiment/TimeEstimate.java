package org.kith.testbed.experiment;

import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.routing.TableSizes;

/** How long runs will take: at first by a rule of thumb, and then by the pace of those that are done. */
final class TimeEstimate {
    /** The simulator on one core of a small machine. */
    private static final double MESSAGES_PER_SECOND = 500_000;

    private static final double LAUNCH_MESSAGES_PER_LINK = 8;
    private static final double LAUNCH_MESSAGES_PER_NODE = 350;

    private final Map<String, Double> workLeft = new HashMap<>();
    private double workDone;
    private double secondsSpent;

    void expect(ExperimentRun run, int nodes) {
        Map<String, String> settings = run.setup().settings();
        boolean fingers = Set.of("chord", "two-tier").contains(settings.getOrDefault("routing", Schemes.DEFAULT));
        int links = fingers
                ? 0
                : links(settings, "near", TableSizes.DEFAULT.near()) + links(settings, "far", TableSizes.DEFAULT.far());
        double launch = nodes * (LAUNCH_MESSAGES_PER_NODE + LAUNCH_MESSAGES_PER_LINK * Math.min(links, nodes));
        workLeft.put(run.key(), launch + run.trial().work(nodes));
    }

    private static int links(Map<String, String> settings, String table, int usual) {
        return Objects.requireNonNullElse(Ints.tryParse(settings.getOrDefault(table, "")), usual);
    }

    void done(ExperimentRun run, Duration taken) {
        workDone += Objects.requireNonNullElse(workLeft.remove(run.key()), 0.0);
        secondsSpent += taken.toNanos() / 1e9;
    }

    int runsLeft() {
        return workLeft.size();
    }

    /** Such as "about 3 min". The rule of thumb weighs as much as ten seconds of measured pace. */
    String timeLeft() {
        double work =
                workLeft.values().stream().mapToDouble(Double::doubleValue).sum();
        double seconds = work * (secondsSpent + 10) / (workDone + 10 * MESSAGES_PER_SECOND);
        if (seconds < 90) {
            return "about " + 5 * (1 + (long) seconds / 5) + " s";
        }
        return seconds < 90 * 60
                ? "about " + Math.round(seconds / 60) + " min"
                : "about " + Math.round(seconds / 3600) + " h";
    }
}
