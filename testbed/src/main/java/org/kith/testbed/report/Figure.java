package org.kith.testbed.report;

/** Something that a report draws. */
public sealed interface Figure permits Chart, Heatmap, SiteMap {
    /** A whole SVG document. */
    String svg();
}
