package org.kith.testbed.report;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kith.testbed.report.Chart.Series;

/** Lays out one {@link Chart}. */
final class ChartDrawing {
    private static final double WIDTH = 560;
    private static final double LEFT = 68;
    private static final double RIGHT = WIDTH - 20;
    private static final double TOP = 44;
    private static final double BOTTOM = 320;
    private static final double LEGEND_TOP = BOTTOM + 62;
    private static final double LEGEND_ROW = 18;
    private static final double SWATCH = 26;
    private static final int LONGEST_NAME = 60;
    private static final List<String> DASHES = List.of("none", "6 4", "2 3", "8 3 2 3");

    private final Chart chart;
    private final List<Series> series;

    /** The value of each x, or none where they are not all numbers. */
    private final List<Double> numbers;

    private final Scale yScale;
    private final int legendColumns;
    private final Markup svg;

    ChartDrawing(Chart chart) {
        this.chart = chart;
        series = chart.series().stream()
                .filter(one -> one.values().stream().anyMatch(Estimate::exists))
                .toList();
        boolean numeric = chart.xs().stream().allMatch(DataTable::isNumber);
        numbers = numeric ? chart.xs().stream().map(Double::valueOf).toList() : List.of();
        yScale = yScale();
        double widest = series.stream()
                .mapToDouble(one -> Markup.width(Markup.shorten(one.name(), LONGEST_NAME)))
                .max()
                .orElse(0);
        legendColumns = (int) Math.max(1, (RIGHT - LEFT) / (widest + SWATCH + 14));
        int rows = chart.series().size() > 1 ? (series.size() + legendColumns - 1) / legendColumns : 0;
        svg = Markup.svg(chart.title(), WIDTH, LEGEND_TOP - 8 + rows * LEGEND_ROW);
    }

    /** Bars are read by their length, so they start at zero. */
    private Scale yScale() {
        List<Estimate> all = series.stream()
                .flatMap(one -> one.values().stream())
                .filter(Estimate::exists)
                .toList();
        double least = all.stream().mapToDouble(Estimate::low).min().orElse(0);
        double most = all.stream().mapToDouble(Estimate::high).max().orElse(1);
        if (chart.y().title().endsWith("%") && all.stream().allMatch(value -> value.mean() <= 100)) {
            // An error bar may reach beyond all, but the axis should not suggest that a share can.
            most = Math.min(most, 100);
        }
        if (numbers.isEmpty()) {
            return Scale.linear(Math.min(0, least), 1.05 * most);
        }
        return chart.y().log() && least > 0 ? Scale.logarithmic(least, most) : Scale.linear(least, most);
    }

    String draw() {
        for (double tick : yScale.ticks()) {
            svg.line(LEFT, y(tick), RIGHT, y(tick), Palette.GRID)
                    .label(Scale.label(tick), LEFT - 7, y(tick) + 4, "end");
        }
        svg.line(LEFT, BOTTOM, RIGHT, BOTTOM, Palette.AXIS).upright(title(chart.y(), yScale), 16, (TOP + BOTTOM) / 2);
        if (series.isEmpty()) {
            svg.label("nothing measured", (LEFT + RIGHT) / 2, (TOP + BOTTOM) / 2, "middle");
        } else if (numbers.isEmpty()) {
            drawBars();
        } else {
            drawLines();
        }
        for (int i = 0; i < series.size() && chart.series().size() > 1; i++) {
            int row = i / legendColumns;
            drawKey(
                    series.get(i),
                    LEFT + (i % legendColumns) * (RIGHT - LEFT) / legendColumns,
                    LEGEND_TOP + row * LEGEND_ROW);
        }
        return svg.finish();
    }

    private void drawLines() {
        List<Double> ascending = numbers.stream().distinct().sorted().toList();
        Scale scale = Scale.through(ascending, chart.x().log() && ascending.get(0) > 0);
        DoubleUnaryOperator x = value -> LEFT + scale.share(value) * (RIGHT - LEFT);
        double taken = 0;
        for (double tick : ascending) {
            double at = x.applyAsDouble(tick);
            double half = Markup.width(Scale.label(tick)) / 2;
            svg.line(at, BOTTOM, at, BOTTOM + 4, Palette.AXIS);
            if (at - half > taken) {
                svg.label(Scale.label(tick), at, BOTTOM + 18, "middle");
                taken = at + half + 4;
            }
        }
        svg.label(title(chart.x(), scale), (LEFT + RIGHT) / 2, BOTTOM + 38, "middle");
        for (Series one : series) {
            List<Integer> shown = IntStream.range(0, numbers.size())
                    .filter(i -> one.values().get(i).exists())
                    .boxed()
                    .sorted(Comparator.comparing(numbers::get))
                    .toList();
            stroke(
                    one,
                    shown.stream()
                            .map(i -> point(
                                    x.applyAsDouble(numbers.get(i)),
                                    y(one.values().get(i).mean())))
                            .collect(Collectors.joining(" ")));
            for (int i : shown) {
                double at = x.applyAsDouble(numbers.get(i));
                Estimate value = one.values().get(i);
                drawDeviation(at, value, Palette.distinct(one.colour()));
                svg.open("circle", "cx", at, "cy", y(value.mean()), "r", 3, "fill", Palette.distinct(one.colour()))
                        .element("title", one.name() + " at " + chart.xs().get(i) + ": " + value.format(3))
                        .close();
            }
        }
    }

    private void drawBars() {
        double slot = (RIGHT - LEFT) / chart.xs().size();
        double width = Math.min(56, 0.76 * slot / series.size());
        for (int i = 0; i < chart.xs().size(); i++) {
            double middle = LEFT + (i + 0.5) * slot;
            svg.label(
                    Markup.shorten(chart.xs().get(i), (int) (slot / Markup.width("x"))), middle, BOTTOM + 18, "middle");
            for (int s = 0; s < series.size(); s++) {
                Estimate value = series.get(s).values().get(i);
                if (value.exists()) {
                    drawBar(series.get(s), value, middle + (s - (series.size() - 1) / 2.0) * width, width);
                }
            }
        }
        svg.label(chart.x().title(), (LEFT + RIGHT) / 2, BOTTOM + 38, "middle");
    }

    private void drawBar(Series one, Estimate value, double middle, double width) {
        double top = y(value.mean());
        block(one, middle - 0.47 * width, Math.min(top, y(0)), 0.94 * width, Math.abs(y(0) - top));
        drawDeviation(middle, value, Palette.INK);
        String figure = Estimate.decimal(value.mean(), yScale.high() > 100 ? 0 : 2);
        if (Markup.width(figure) <= width) {
            svg.label(figure, middle, y(value.high()) - 5, "middle");
        }
    }

    private void drawDeviation(double x, Estimate value, String colour) {
        if (value.deviation() > 0) {
            svg.line(x, y(value.low()), x, y(value.high()), colour)
                    .line(x - 4, y(value.low()), x + 4, y(value.low()), colour)
                    .line(x - 4, y(value.high()), x + 4, y(value.high()), colour);
        }
    }

    private void drawKey(Series one, double x, double y) {
        if (numbers.isEmpty()) {
            block(one, x + 10, y - 10, 11, 11);
        } else {
            stroke(one, point(x, y - 4) + " " + point(x + SWATCH - 5, y - 4));
        }
        svg.label(Markup.shorten(one.name(), LONGEST_NAME), x + SWATCH, y, "start");
    }

    private void stroke(Series one, String points) {
        svg.empty(
                "polyline",
                "points",
                points,
                "fill",
                "none",
                "stroke",
                Palette.distinct(one.colour()),
                "stroke-width",
                1.8,
                "stroke-dasharray",
                DASHES.get(one.dash() % DASHES.size()));
    }

    private void block(Series one, double x, double y, double width, double height) {
        svg.empty(
                "rect",
                "x",
                x,
                "y",
                y,
                "width",
                width,
                "height",
                height,
                "fill",
                Palette.distinct(one.colour()),
                "fill-opacity",
                1.0 / (1 + one.dash()));
    }

    private double y(double value) {
        return BOTTOM - Math.min(1, yScale.share(value)) * (BOTTOM - TOP);
    }

    private static String point(double x, double y) {
        return Markup.number(x) + "," + Markup.number(y);
    }

    private static String title(Chart.Axis axis, Scale scale) {
        return axis.title() + (scale.log() ? " (log scale)" : "");
    }
}
