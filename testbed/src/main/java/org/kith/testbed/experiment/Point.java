package org.kith.testbed.experiment;

/**
 * One place in a chart, and how it is measured.
 *
 * @param series empty in an experiment that has only one
 */
record Point(String series, String x, Setup setup, Trial trial) {
    Run run(long seed) {
        return new Run(setup, trial, seed);
    }
}
