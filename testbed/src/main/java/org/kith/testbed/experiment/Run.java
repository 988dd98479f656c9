package org.kith.testbed.experiment;

import java.util.SplittableRandom;
import org.kith.overlay.Progress;
import org.kith.testbed.Testbed;

/** One launch and one trial. On the simulator, runs with equal keys find the same. */
record Run(Setup setup, Trial trial, long seed) {
    String key() {
        return trial + " " + setup + " seed=" + seed;
    }

    Observation perform(Progress progress) {
        try (Testbed testbed = Testbed.launch(setup.seeded(seed).storage(trial.needsStorage()), progress)) {
            // Salted, so that the trial's draws do not follow the launch's.
            return trial.run(testbed, new SplittableRandom(seed ^ "trial".hashCode()), progress);
        }
    }
}
