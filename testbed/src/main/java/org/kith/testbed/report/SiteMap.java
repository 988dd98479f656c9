package org.kith.testbed.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Places on a plane, coloured by group, and the links between them.
 *
 * @param groups their names; the key shows as many as fit
 */
public record SiteMap(String title, List<String> groups, List<Dot> dots, List<Line> lines) implements Figure {
    private static final double LEFT = 16;
    private static final double TOP = 44;
    private static final double SIDE = 444;
    private static final double PADDING = 8;
    private static final double TILE = 1.3 * SIDE;
    private static final int KEYS = 24;

    public record Dot(double x, double y, int group) {}

    /** Between two dots, by their indexes. */
    public record Line(int from, int to) {}

    /** The same map with each group moved to a copy of the plane of its own, in rows from the top left. */
    public SiteMap tiled() {
        int columns = (int) Math.ceil(Math.sqrt(groups.size()));
        List<Dot> moved = new ArrayList<>();
        for (Dot dot : placed()) {
            int row = dot.group / columns;
            moved.add(new Dot(dot.x + TILE * (dot.group % columns), -dot.y - TILE * row, dot.group));
        }
        return new SiteMap(title, groups, moved, lines);
    }

    @Override
    public String svg() {
        List<Dot> placed = placed();
        Markup svg = Markup.svg(title, 560, TOP + SIDE + 12)
                .empty(
                        "rect",
                        "x",
                        LEFT,
                        "y",
                        TOP,
                        "width",
                        SIDE,
                        "height",
                        SIDE,
                        "fill",
                        "none",
                        "stroke",
                        Palette.GRID)
                .open("g", "stroke-width", 0.5, "stroke-opacity", 0.5);
        for (Line line : lines) {
            Dot from = placed.get(line.from);
            Dot to = placed.get(line.to);
            svg.line(from.x, from.y, to.x, to.y, from.group == to.group ? Palette.distinct(from.group) : Palette.AXIS);
        }
        svg.close();
        double radius = Math.max(1.6, Math.min(5, 70 / Math.sqrt(dots.size())));
        for (Dot dot : placed) {
            svg.empty("circle", "cx", dot.x, "cy", dot.y, "r", radius, "fill", Palette.distinct(dot.group));
        }
        for (int group = 0; group < Math.min(KEYS, groups.size()); group++) {
            double y = TOP + 10 + 17 * group;
            svg.empty("circle", "cx", LEFT + SIDE + 16, "cy", y - 4, "r", 4.5, "fill", Palette.distinct(group))
                    .label(Markup.shorten(groups.get(group), 10), LEFT + SIDE + 26, y, "start");
        }
        if (groups.size() > KEYS) {
            svg.label((groups.size() - KEYS) + " more", LEFT + SIDE + 12, TOP + 10 + 17 * KEYS, "start");
        }
        return svg.finish();
    }

    /** In the image's coordinates, on one scale for both directions. */
    private List<Dot> placed() {
        DoubleSummaryStatistics xs = dots.stream().mapToDouble(Dot::x).summaryStatistics();
        DoubleSummaryStatistics ys = dots.stream().mapToDouble(Dot::y).summaryStatistics();
        double extent = Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
        double zoom = extent > 0 ? (SIDE - 2 * PADDING) / extent : 0;
        return dots.stream()
                .map(dot -> new Dot(
                        LEFT + SIDE / 2 + zoom * (dot.x - (xs.getMin() + xs.getMax()) / 2),
                        TOP + SIDE / 2 - zoom * (dot.y - (ys.getMin() + ys.getMax()) / 2),
                        dot.group))
                .toList();
    }
}
