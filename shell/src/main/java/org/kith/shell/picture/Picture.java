package org.kith.shell.picture;

import com.google.common.html.HtmlEscapers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.shell.output.Text;
import org.kith.shell.picture.Layers.Box;
import org.kith.storage.association.Edge;

/** A connection as a page that needs no other file: an SVG whose labels are text, coloured by knowledge base. */
final class Picture {
    /** More would be a tangle. */
    static final int MOST_EDGES = 400;

    private static final int BOX = 150;
    private static final int STRIP = 125;
    private static final int BEND = 80;
    private static final int MARGIN = 8;
    private static final int NAME_LETTERS = 21;
    private static final int LABEL_LETTERS = 23;

    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <style>
            body { font: 15px/1.4 system-ui, sans-serif; color: #22272e; background: #fff; margin: 20px; }
            svg { display: block; max-width: 100%; height: auto; }
            h1 { font-size: 20px; margin: 0; }
            p { margin: 6px 0; }
            .key { white-space: nowrap; margin-right: 8px; }
            .key i { display: inline-block; width: 18px; height: 4px; margin-right: 4px; vertical-align: middle; }
            .edge path { fill: none; stroke: currentColor; stroke-opacity: .45; }
            .edge text { font-size: 10px; fill: currentColor; paint-order: stroke; stroke: #fff; stroke-width: 3px; }
            .entity rect { fill: #f3f5f7; stroke: #8b939c; }
            .entity text { font-size: 12px; text-anchor: middle; }
            .end rect { fill: #22272e; }
            .end text { fill: #fff; font-weight: bold; }
            .pointed .edge:not(.lit) { opacity: .12; }
            .lit path { stroke-opacity: 1; stroke-width: 2; }
            </style>
            """;

    private static final String FOOT = """
            </svg>
            <script>
            const svg = document.querySelector("svg");
            svg.addEventListener("mouseover", event => {
              const entity = event.target.closest(".entity"), edge = event.target.closest(".edge");
              svg.classList.toggle("pointed", Boolean(entity || edge));
              for (const each of svg.querySelectorAll(".edge")) {
                each.classList.toggle("lit", entity ? each.classList.contains(entity.id) : each.dataset.edge === edge?.dataset.edge);
              }
            });
            </script>
            </html>
            """;

    private final Connection graph;
    private final Layers layers;
    private final Map<String, String> colours;
    private final List<Node> entities;
    private final int[] lefts;
    private final StringBuilder page = new StringBuilder(HEAD);

    /** Drawn after all lines, so that none covers a label. */
    private final StringBuilder labels = new StringBuilder();

    private int drawn;

    private Picture(Connection graph) {
        this.graph = graph;
        layers = new Layers(graph);
        colours = graph.colours();
        entities = List.copyOf(layers.boxes.keySet());
        lefts = new int[layers.columns];
        lefts[0] = MARGIN;
        for (int column = 1; column < lefts.length; column++) {
            lefts[column] = lefts[column - 1]
                    + BOX
                    + strip(column - 1, box -> box.right)
                    + BEND
                    + strip(column, box -> box.left);
        }
    }

    /** Returns how many edges it shows. */
    static int write(Connection all, Writer out) throws IOException {
        Connection shown = all.first(MOST_EDGES);
        out.append(new Picture(shown).draw(all.edges().size()));
        return shown.edges().size();
    }

    private int strip(int column, Function<Box, List<Edge>> side) {
        return layers.boxes.values().stream()
                        .anyMatch(
                                box -> box.column == column && !side.apply(box).isEmpty())
                ? STRIP
                : 0;
    }

    private StringBuilder draw(int edgesInAll) {
        String title = html(graph.name(graph.from()) + " and " + graph.name(graph.to()));
        String part =
                graph.edges().size() < edgesInAll ? ", from the first paths; all have " + Text.number(edgesInAll) : "";
        page.append(
                "<title>" + title + "</title>\n<h1>" + title + "</h1>\n<p>"
                        + Text.count(graph.edges().size(), "edge") + part
                        + ". An arrow points from subject to object, and a colour tells which knowledge base said it. Point at an entity or a label to single it out.</p>\n<p>");
        colours.forEach((base, colour) -> page.append(
                "<span class=\"key\"><i style=\"background:" + colour + "\"></i>" + html(base) + "</span>\n"));
        int width = lefts[lefts.length - 1] + BOX + MARGIN + strip(lefts.length - 1, box -> box.right);
        page.append("</p>\n<svg style=\"min-width:" + width * 3 / 4 + "px\" width=\"" + width + "\" height=\""
                + (layers.height() + 2 * MARGIN) + "\" viewBox=\"0 -" + MARGIN + " " + width + " "
                + (layers.height() + 2 * MARGIN) + "\">\n");
        for (Box box : layers.boxes.values()) {
            drawEdges(box, box.left, false);
            drawEdges(box, box.right, true);
        }
        page.append(labels);
        layers.boxes.values().forEach(this::drawEntity);
        return page.append(FOOT);
    }

    /** An edge runs level beneath its label, bends between two columns, and runs on to its other entity, below that one's labels. */
    private void drawEdges(Box box, List<Edge> edges, boolean onRight) {
        int way = onRight ? 1 : -1;
        int x = lefts[box.column] + (onRight ? BOX : 0);
        int y = box.middle() - (edges.size() - 1) * Layers.LINE / 2;
        for (Edge edge : edges) {
            Box other = layers.other(box, edge);
            boolean reachesRight = other.column <= box.column;
            int endX = lefts[other.column] + (reachesRight ? BOX : 0);
            int bendX = x + way * STRIP;
            Triple triple = edge.triple();
            String bases = String.join(", ", edge.bases());
            String arrow = triple.getSubject().equals(box.entity) == onRight ? "→" : "←";
            String source = " " + edge.bases().get(0) + (edge.bases().size() > 1 ? "+" : "");
            String label = arrow + " "
                    + cut(graph.shortName(triple.getPredicate()), Math.max(10, LABEL_LETTERS - 2 - source.length()))
                    + (source.length() < 8 ? source : "");
            String group = "<g class=\"edge " + id(box) + " " + id(other) + "\" data-edge=\"" + drawn++ + "\" color=\""
                    + colours.get(edge.bases().get(0)) + "\">";
            String words = Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                    .map(graph.spelling())
                    .collect(Collectors.joining(" "));
            int endY = (reachesRight ? other.right : other.left).isEmpty()
                    ? other.middle()
                    : other.top + other.height() - 3;
            int turnX = bendX + way * BEND / 2;
            page.append(group + "<path d=\"M" + x + " " + y + "H" + bendX + "C" + turnX + " " + y + " " + turnX + " "
                    + endY + " " + (other.column == box.column ? bendX : bendX + way * BEND) + " " + endY + "H" + endX
                    + "\"/></g>\n");
            labels.append(group + "<title>" + html(words + ", said by " + bases) + "</title><text x=\"" + (x + way * 3)
                    + "\" y=\"" + (y - 3) + (onRight ? "\">" : "\" text-anchor=\"end\">") + html(label)
                    + "</text></g>\n");
            y += Layers.LINE;
        }
    }

    private void drawEntity(Box box) {
        boolean end = box.entity.equals(graph.from()) || box.entity.equals(graph.to());
        int x = lefts[box.column];
        page.append("<g id=\"" + id(box) + "\" class=\"entity" + (end ? " end" : "") + "\"><title>"
                + html(graph.name(box.entity) + ", " + graph.spelling().apply(box.entity))
                + "</title><rect x=\"" + x + "\" y=\"" + box.top + "\" width=\"" + BOX + "\" height=\"" + box.height()
                + "\" rx=\"5\"/>"
                + "<text x=\"" + (x + BOX / 2) + "\" y=\"" + (box.middle() + 4) + "\">"
                + html(cut(graph.name(box.entity), NAME_LETTERS)) + "</text></g>\n");
    }

    private String id(Box box) {
        return "e" + entities.indexOf(box.entity);
    }

    private static String cut(String text, int letters) {
        return text.codePointCount(0, text.length()) <= letters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, letters - 1)) + "…";
    }

    private static String html(String text) {
        return HtmlEscapers.htmlEscaper().escape(Text.escapeControls(text));
    }
}
