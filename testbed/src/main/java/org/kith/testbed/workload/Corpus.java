package org.kith.testbed.workload;

import java.util.random.RandomGenerator;
import org.kith.overlay.Progress;
import org.kith.testbed.Testbed;

/** Data for a testbed's knowledge bases, which keep it local. Each is a record, whose text tells it from all others. */
public interface Corpus {
    void loadInto(Testbed testbed, RandomGenerator random, Progress progress);

    /** What it is, as a sentence for reports. */
    String description();
}
