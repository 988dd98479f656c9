package org.kith.testbed.report;

import com.google.common.xml.XmlEscapers;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;

/** Writes HTML and SVG. Names of tags and attributes come from code; every value and all text are escaped. */
public final class Markup {
    private final StringBuilder out = new StringBuilder();
    private final Deque<String> open = new ArrayDeque<>();

    /** An SVG image on white, which serves as a file and within a page. */
    static Markup svg(String title, double width, double height) {
        return new Markup()
                .open(
                        "svg",
                        "xmlns",
                        "http://www.w3.org/2000/svg",
                        "role",
                        "img",
                        "width",
                        width,
                        "height",
                        height,
                        "viewBox",
                        "0 0 " + number(width) + " " + number(height),
                        "font-family",
                        "Helvetica, Arial, sans-serif",
                        "font-size",
                        12,
                        "fill",
                        Palette.INK)
                .element("title", title)
                .empty("rect", "width", width, "height", height, "fill", "#fff")
                .element("text", title, "x", 12, "y", 22, "font-size", 15, "font-weight", "bold");
    }

    /** Attributes are names and values in turn. */
    public Markup open(String tag, Object... attributes) {
        start(tag, attributes).append('>');
        open.push(tag);
        return this;
    }

    public Markup close() {
        out.append("</").append(open.pop()).append(">\n");
        return this;
    }

    public Markup empty(String tag, Object... attributes) {
        start(tag, attributes).append("/>\n");
        return this;
    }

    public Markup element(String tag, String text, Object... attributes) {
        return open(tag, attributes).verbatim(escape(text)).close();
    }

    Markup line(double x1, double y1, double x2, double y2, String colour) {
        return empty("line", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "stroke", colour);
    }

    /** The anchor is start, middle or end. */
    public Markup label(String text, double x, double y, String anchor) {
        return element("text", text, "x", x, "y", y, "text-anchor", anchor);
    }

    /** A label that reads upward. */
    Markup upright(String text, double x, double y) {
        return element(
                "text",
                text,
                "text-anchor",
                "middle",
                "transform",
                "translate(" + number(x) + " " + number(y) + ") rotate(-90)");
    }

    /** Not escaped, so only for markup from code. */
    public Markup verbatim(String markup) {
        out.append(markup);
        return this;
    }

    public String finish() {
        while (!open.isEmpty()) {
            close();
        }
        return out.toString();
    }

    /** A generous guess, since the reader's font is unknown. */
    static double width(String label) {
        return 6.6 * label.length();
    }

    /** Keeps both ends of a long label, since names that belong together often differ only at one. */
    static String shorten(String label, int most) {
        int[] points = label.codePoints().toArray();
        int half = Math.max(1, (most - 1) / 2);
        return points.length <= Math.max(most, 3)
                ? label
                : new String(points, 0, half) + "…" + new String(points, points.length - half, half);
    }

    static String number(double value) {
        return BigDecimal.valueOf(Math.round(value * 10), 1)
                .stripTrailingZeros()
                .toPlainString();
    }

    private StringBuilder start(String tag, Object... attributes) {
        out.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            String value = attributes[i + 1] instanceof Double real ? number(real) : attributes[i + 1].toString();
            out.append(' ')
                    .append(attributes[i])
                    .append("=\"")
                    .append(escape(value))
                    .append('"');
        }
        return out;
    }

    private static String escape(String text) {
        return XmlEscapers.xmlAttributeEscaper().escape(text);
    }
}
