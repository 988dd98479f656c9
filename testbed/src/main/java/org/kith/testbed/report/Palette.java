package org.kith.testbed.report;

import java.util.List;

/** The colours of all figures. */
final class Palette {
    static final String INK = "#22272e";
    static final String AXIS = "#8b939c";
    static final String GRID = "#e6e9ec";

    /** After Okabe and Ito, whose colours stay apart for colour-blind readers. */
    private static final List<String> DISTINCT =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#444444", "#56b4e9");

    /** Stops of viridis, from light to dark. */
    private static final int[] RAMP = {0xfde725, 0x5ec962, 0x21918c, 0x3b528b, 0x440154};

    private static final double GOLDEN_ANGLE = 137.508;

    private Palette() {}

    static String distinct(int index) {
        return index < DISTINCT.size()
                ? DISTINCT.get(index)
                : "hsl(" + Math.round(index * GOLDEN_ANGLE) % 360 + ",62%," + (36 + 13 * (index % 3)) + "%)";
    }

    /** The colour of a share from 0 to 1. */
    static String ramp(double share) {
        double place = share * (RAMP.length - 1);
        int stop = Math.min((int) place, RAMP.length - 2);
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (RAMP[stop] >> shift) & 0xff;
            int to = (RAMP[stop + 1] >> shift) & 0xff;
            rgb |= (int) Math.round(from + (place - stop) * (to - from)) << shift;
        }
        return String.format("#%06x", rgb);
    }
}
