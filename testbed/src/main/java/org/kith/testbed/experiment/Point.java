package org.kith.testbed.experiment;

/**
 * One place in a chart, and how it is measured.
 *
 * @param series empty in an experiment that has only one
 * @param facet what the columns of its figures start with, where several points share a run
 */
record Point(String series, String x, Setup setup, Trial trial, String facet) {
    ExperimentRun run(long seed) {
        return new ExperimentRun(setup, trial, seed);
    }
}
