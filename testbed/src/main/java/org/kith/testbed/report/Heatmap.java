package org.kith.testbed.report;

import com.google.common.base.Preconditions;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A square matrix in colour.
 *
 * @param labels of the rows from the top, and of the columns from the left
 * @param cells row by row; null where nothing was measured
 */
public record Heatmap(String title, String rows, String columns, List<String> labels, List<@Nullable Double> cells)
        implements Figure {
    private static final double LEFT = 68;
    private static final double TOP = 44;
    private static final double SIDE = 410;
    private static final double KEY_LEFT = LEFT + SIDE + 16;
    private static final int KEY_SHADES = 41;
    private static final int LONGEST_LABEL = 6;

    public Heatmap {
        Preconditions.checkArgument(cells.size() == labels.size() * labels.size(), "one cell for each pair of labels");
    }

    @Override
    public String svg() {
        DoubleSummaryStatistics range = cells.stream()
                .filter(Objects::nonNull)
                .mapToDouble(cell -> cell)
                .summaryStatistics();
        Scale scale = range.getCount() == 0 ? Scale.linear(0, 1) : Scale.linear(range.getMin(), range.getMax());
        Markup svg = Markup.svg(title, 560, TOP + SIDE + 46);
        double side = SIDE / labels.size();
        for (int row = 0; row < labels.size(); row++) {
            for (int column = 0; column < labels.size(); column++) {
                drawCell(svg, scale, row, column, side);
            }
        }
        double widest = Math.min(
                        LONGEST_LABEL,
                        labels.stream().mapToInt(String::length).max().orElse(1))
                * Markup.width("x");
        for (int i = 0; i < labels.size(); i += (int) Math.ceil((widest + 4) / side)) {
            String label = Markup.shorten(labels.get(i), LONGEST_LABEL);
            svg.label(label, LEFT - 5, TOP + (i + 0.5) * side + 4, "end")
                    .label(label, LEFT + (i + 0.5) * side, TOP + SIDE + 15, "middle");
        }
        drawKey(svg, scale);
        return svg.upright(rows, 16, TOP + SIDE / 2)
                .label(columns, LEFT + SIDE / 2, TOP + SIDE + 36, "middle")
                .finish();
    }

    private void drawCell(Markup svg, Scale scale, int row, int column, double side) {
        Double value = cells.get(row * labels.size() + column);
        double x = LEFT + column * side;
        double y = TOP + row * side;
        shade(svg, x, y, side, side, value == null ? Palette.GRID : Palette.ramp(scale.share(value)));
        if (value != null && side >= 25) {
            svg.element(
                    "text",
                    Estimate.decimal(value, 1),
                    "x",
                    x + side / 2,
                    "y",
                    y + side / 2 + 4,
                    "font-size",
                    11,
                    "text-anchor",
                    "middle",
                    "fill",
                    scale.share(value) > 0.45 ? "#fff" : Palette.INK);
        }
    }

    private static void drawKey(Markup svg, Scale scale) {
        double height = SIDE / KEY_SHADES;
        for (int i = 0; i < KEY_SHADES; i++) {
            shade(svg, KEY_LEFT, TOP + i * height, 12, height, Palette.ramp(1 - (i + 0.5) / KEY_SHADES));
        }
        for (double tick : scale.ticks()) {
            svg.label(Scale.label(tick), KEY_LEFT + 18, TOP + (1 - scale.share(tick)) * SIDE + 4, "start");
        }
    }

    /** A little too large, so that no seam shows between neighbours. */
    private static void shade(Markup svg, double x, double y, double width, double height, String colour) {
        svg.empty("rect", "x", x, "y", y, "width", width + 0.6, "height", height + 0.6, "fill", colour);
    }
}
