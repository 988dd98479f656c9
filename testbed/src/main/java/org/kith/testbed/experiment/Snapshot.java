package org.kith.testbed.experiment;

import java.util.List;
import org.kith.testbed.report.Heatmap;
import org.kith.testbed.report.SiteMap;

/** One testbed as a report draws it, and what its launch had to warn of. */
record Snapshot(SiteMap sites, String sitesCaption, Heatmap hops, String hopsCaption, List<String> warnings) {}
