package org.kith.testbed.experiment;

import java.util.Map;
import java.util.random.RandomGenerator;
import org.kith.overlay.Progress;
import org.kith.testbed.Testbed;

/** What is done with a freshly launched testbed. Each is a record, whose text tells its runs from all others. */
interface Trial {
    /** The testbed is not used again, so it may be damaged. */
    Observation run(Testbed testbed, RandomGenerator random, Progress progress);

    /** How it measures, for the report. */
    String method();

    /** Its settings, for the report. */
    default Map<String, Object> parameters() {
        return Map.of();
    }

    /** Roughly how many messages it causes, for the forecast. */
    double work(int nodes);

    default boolean needsStorage() {
        return false;
    }

    default int fewestNodes() {
        return 2;
    }
}
