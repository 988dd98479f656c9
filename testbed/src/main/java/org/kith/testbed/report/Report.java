package org.kith.testbed.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.google.common.net.UrlEscapers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One HTML page, written from top to bottom. It runs no script and loads nothing. All that is passed in is text. */
public final class Report {
    private static final Pattern FIGURE = Pattern.compile("[-\\d.,± ]*");

    private final Markup html = new Markup().verbatim("<!DOCTYPE html>\n");

    public Report(String title, String summary) {
        html.open("html", "lang", "en")
                .open("head")
                .empty("meta", "charset", "utf-8")
                .empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
                .empty(
                        "meta",
                        "http-equiv",
                        "Content-Security-Policy",
                        "content",
                        "default-src 'none'; style-src 'unsafe-inline'")
                .element("title", title)
                .open("style")
                .verbatim(style())
                .close()
                .close()
                .open("body")
                .element("h1", title)
                .element("p", summary, "class", "summary");
    }

    private static String style() {
        try {
            return Resources.toString(Resources.getResource(Report.class, "report.css"), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Report heading(String text) {
        html.element("h2", text);
        return this;
    }

    public Report paragraph(String text) {
        html.element("p", text);
        return this;
    }

    /** Something that the reader must not miss. */
    public Report notice(String text) {
        html.element("p", text, "class", "notice");
        return this;
    }

    /** Names and their values, in the map's order. */
    public Report facts(Map<String, String> facts) {
        html.open("dl");
        facts.forEach((name, value) -> html.element("dt", name).element("dd", value));
        html.close();
        return this;
    }

    /** Figures that follow each other stand side by side where there is room. */
    public Report figure(Figure figure, String caption) {
        html.open("figure").verbatim(figure.svg());
        if (!caption.isEmpty()) {
            html.element("figcaption", caption);
        }
        html.close();
        return this;
    }

    /** Columns of figures are set to the right. */
    public Report table(DataTable table) {
        List<String> kinds = IntStream.range(0, table.header().size())
                .mapToObj(column -> table.rows().stream()
                                .allMatch(row -> FIGURE.matcher(row.get(column)).matches())
                        ? "figure"
                        : "text")
                .toList();
        html.open("div", "class", "table").open("table");
        row("th", table.header(), kinds);
        table.rows().forEach(row -> row("td", row, kinds));
        html.close().close();
        return this;
    }

    private void row(String tag, List<String> cells, List<String> kinds) {
        html.open("tr");
        for (int i = 0; i < cells.size(); i++) {
            html.element(tag, cells.get(i), "class", kinds.get(i));
        }
        html.close();
    }

    /** A link to a file in the same folder. */
    public Report link(String text, String file) {
        html.open("p")
                .element(
                        "a",
                        text,
                        "href",
                        "./" + UrlEscapers.urlPathSegmentEscaper().escape(file))
                .close();
        return this;
    }

    /** Ends the page. */
    public String html() {
        return html.finish();
    }
}
