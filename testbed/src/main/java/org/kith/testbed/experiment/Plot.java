package org.kith.testbed.experiment;

import java.util.List;

/**
 * One chart of an experiment.
 *
 * @param name a part of its file's name
 * @param measures all in one unit
 * @param fitted whether both axes are logarithmic, and the slope of each line is reported
 * @param log whether the vertical axis is
 */
record Plot(String name, String title, List<Measure> measures, boolean fitted, boolean log) {}
