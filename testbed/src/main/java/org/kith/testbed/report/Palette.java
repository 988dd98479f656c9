package org.kith.testbed.report;

import java.util.List;

/** The colours of all figures. */
public final class Palette {
    public static final String INK = "#22272e";
    public static final String AXIS = "#8b939c";
    static final String GRID = "#e6e9ec";

    /** After Okabe and Ito, whose colours stay apart for colour-blind readers. Their two light ones are darkened, since text takes these too. */
    private static final List<String> DISTINCT =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b07c00", "#444444", "#3a9bd1");

    /** Stops of viridis, from light to dark. */
    private static final int[] RAMP = {0xfde725, 0x5ec962, 0x21918c, 0x3b528b, 0x440154};

    private static final double GOLDEN_ANGLE = Math.toRadians(137.508);

    private Palette() {}

    /** As #rrggbb, which SVG and Graphviz both read. Beyond the fixed ones, hues lie a golden angle apart. */
    public static String distinct(int index) {
        if (index < DISTINCT.size()) {
            return DISTINCT.get(index);
        }
        int middle = 80 + 18 * (index % 3);
        long rgb = 0;
        for (int channel = 0; channel < 3; channel++) {
            rgb = (rgb << 8) | (middle + Math.round(75 * Math.cos(index * GOLDEN_ANGLE + channel * 2 * Math.PI / 3)));
        }
        return String.format("#%06x", rgb);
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
