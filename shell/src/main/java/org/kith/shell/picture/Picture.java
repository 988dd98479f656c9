package org.kith.shell.picture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.shell.format.TurtleTerms;
import org.kith.shell.output.Text;
import org.kith.shell.picture.ColumnLayout.Box;
import org.kith.storage.association.Edge;
import org.kith.testbed.report.Markup;
import org.kith.testbed.report.Palette;

/** A connection as a page that needs no other file: an SVG whose labels are text, coloured by knowledge base. */
final class Picture {
    /** A picture with more edges is unreadable. */
    static final int MOST_EDGES = 400;

    private static final int BOX = 150;
    private static final int STRIP = 125;
    private static final int BEND = 80;
    private static final int MARGIN = 8;
    private static final int NAME_LETTERS = 21;
    private static final int LABEL_LETTERS = 23;

    private final Connection graph;
    private final ColumnLayout layers;
    private final Map<String, String> colours;
    private final List<Node> entities;
    private final int[] lefts;
    private final Markup page = new Markup().verbatim("<!DOCTYPE html>\n");

    /** Drawn after all lines, so that none covers a label. */
    private final Markup labels = new Markup();

    private int drawn;

    private Picture(Connection graph) {
        this.graph = graph;
        layers = new ColumnLayout(graph);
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

    private String draw(int edgesInAll) throws IOException {
        String title = graph.name(graph.from()) + " and " + graph.name(graph.to());
        String part =
                graph.edges().size() < edgesInAll ? ", from the first paths; all have " + Text.number(edgesInAll) : "";
        page.open("html", "lang", "en", "style", "--ink:" + Palette.INK + ";--axis:" + Palette.AXIS);
        page.empty("meta", "charset", "utf-8").empty("meta", "name", "viewport", "content", "width=device-width");
        page.open("style").verbatim(resource("picture.css")).close();
        page.element("title", title).element("h1", title);
        page.element(
                "p",
                Text.count(graph.edges().size(), "edge") + part
                        + ". An arrow points from subject to object, and a colour tells which knowledge base said it. Point at an entity or a label to single it out.");
        page.open("p");
        colours.forEach((base, colour) -> page.open("span", "class", "key")
                .element("i", "", "style", "background:" + colour)
                .element("span", Text.escapeControls(base))
                .close());
        int width = lefts[lefts.length - 1] + BOX + MARGIN + strip(lefts.length - 1, box -> box.right);
        int height = layers.height() + 2 * MARGIN;
        String view = "0 -" + MARGIN + " " + width + " " + height;
        String style = "min-width:" + width * 3 / 4 + "px";
        page.close().open("svg", "style", style, "width", width, "height", height, "viewBox", view);
        for (Box box : layers.boxes.values()) {
            drawEdges(box, box.left, false);
            drawEdges(box, box.right, true);
        }
        page.verbatim(labels.finish());
        layers.boxes.values().forEach(this::drawEntity);
        return page.close().open("script").verbatim(resource("picture.js")).finish();
    }

    private static String resource(String name) throws IOException {
        return Resources.toString(Resources.getResource(Picture.class, name), UTF_8);
    }

    /** An edge runs level beneath its label, bends between two columns, and runs on to its other entity, below that one's labels. */
    private void drawEdges(Box box, List<Edge> edges, boolean onRight) {
        int way = onRight ? 1 : -1;
        int x = lefts[box.column] + (onRight ? BOX : 0);
        int y = box.middle() - (edges.size() - 1) * ColumnLayout.LINE / 2;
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
            String classes = "edge " + id(box) + " " + id(other);
            String colour = requireNonNull(colours.get(edge.bases().get(0)));
            Object[] group = {"class", classes, "data-edge", drawn++, "color", colour};
            String words = TurtleTerms.of(triple).map(graph.spelling()).collect(Collectors.joining(" "));
            int endY = (reachesRight ? other.right : other.left).isEmpty()
                    ? other.middle()
                    : other.top + other.height() - 3;
            int turnX = bendX + way * BEND / 2;
            String path = "M" + x + " " + y + "H" + bendX + "C" + turnX + " " + y + " " + turnX + " " + endY + " "
                    + (other.column == box.column ? bendX : bendX + way * BEND) + " " + endY + "H" + endX;
            page.open("g", group).empty("path", "d", path).close();
            labels.open("g", group).element("title", Text.escapeControls(words + ", said by " + bases));
            labels.label(Text.escapeControls(label), x + way * 3, y - 3, onRight ? "start" : "end")
                    .close();
            y += ColumnLayout.LINE;
        }
    }

    private void drawEntity(Box box) {
        boolean end = box.entity.equals(graph.from()) || box.entity.equals(graph.to());
        int x = lefts[box.column];
        String name = graph.name(box.entity);
        page.open("g", "id", id(box), "class", end ? "entity end" : "entity");
        page.element("title", name + ", " + Text.escapeControls(graph.spelling().apply(box.entity)));
        page.empty("rect", "x", x, "y", box.top, "width", BOX, "height", box.height(), "rx", 5);
        page.label(cut(name, NAME_LETTERS), x + BOX / 2.0, box.middle() + 4, "middle")
                .close();
    }

    private String id(Box box) {
        return "e" + entities.indexOf(box.entity);
    }

    private static String cut(String text, int letters) {
        return text.codePointCount(0, text.length()) <= letters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, letters - 1)) + "…";
    }
}
