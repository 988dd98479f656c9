package org.kith.testbed.experiment;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.kith.overlay.Progress;
import org.kith.testbed.Testbed;

/** One launch and one trial. On the simulator, runs with equal keys find the same. */
record ExperimentRun(Setup setup, Trial trial, long seed) {
    /** Journals on disk know these records by other names, and a resumed experiment must find its runs there. */
    private static final Map<String, String> JOURNAL_NAMES = Map.of(
            "ChurnTrial", "Lookups",
            "FailureTrial", "Failure",
            "HopTrial", "Survey",
            "JoinLeaveTrial", "Turnover",
            "SearchTrial", "Searching",
            "SnapshotTrial", "Portrayal",
            "CommunityCorpus", "Communal",
            "SyntheticCorpus", "Synthetic");

    private static final Pattern RECORD_NAME = Pattern.compile("\\w+(?:Trial|Corpus)(?=\\[)");

    String key() {
        return RECORD_NAME
                        .matcher(trial.toString())
                        .replaceAll(name -> JOURNAL_NAMES.getOrDefault(name.group(), name.group()))
                + " " + setup + " seed=" + seed;
    }

    Observation perform(Progress progress) {
        try (Testbed testbed = Testbed.launch(setup.seeded(seed).storage(trial.needsStorage()), progress)) {
            // Salted, so that the trial's draws do not follow the launch's.
            return trial.run(testbed, new SplittableRandom(seed ^ "trial".hashCode()), progress);
        }
    }
}
