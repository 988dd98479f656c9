package org.kith.testbed.experiment;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.kith.testbed.report.DataTable;
import org.kith.testbed.report.Estimate;

/**
 * What came of one experiment.
 *
 * @param summary for reading: each mean with its standard deviation
 * @param means the same as in its CSV file
 * @param slopes of its lines on logarithmic axes, if it fits any
 * @param gaps why its figures are not whole; none if they are
 */
public record Findings(
        String name,
        String title,
        Path report,
        DataTable summary,
        DataTable means,
        Map<String, Estimate> slopes,
        List<String> warnings,
        List<String> gaps) {}
