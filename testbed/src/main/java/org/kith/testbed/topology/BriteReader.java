package org.kith.testbed.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kith.overlay.KithException;

/**
 * Reads one BRITE file. All that precedes the Nodes line is free text, and the rows decide the counts: public files
 * often have stale headers.
 */
final class BriteReader {
    private static final Pattern HEADING = Pattern.compile("(?i)(nodes|edges)\\b[ :(]*(\\d{1,9})?");
    private static final String NODE_COLUMNS = "id x y inDegree outDegree asId type";
    private static final String EDGE_COLUMNS = "id from to length delay bandwidth asFrom asTo type direction";
    private static final int NODE_NUMBERS = 6;
    private static final int EDGE_NUMBERS = 8;

    /** Beyond an hour a delay is a number that lost its decimal point, and sums of such would overflow the clock. */
    private static final double MAX_DELAY_MS = 3_600_000;

    private final String file;
    private final List<Site> sites = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();
    private final Map<Integer, Declaration> declared = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private int missingDelays;

    private record Declaration(int site, int line) {}

    /** A Nodes or Edges line, the count that it gives (or -1), and the rows under it. */
    private record Section(BriteRow heading, int announced, List<BriteRow> rows) {
        /** Without the rows that name the columns, and with empty cells in their places. */
        Section data(String columns, int numbers) {
            List<BriteRow> data = ColumnNames.remove(rows, columns);
            int indent =
                    data.stream().mapToInt(row -> row.cells().indent()).min().orElse(0);
            return new Section(
                    heading,
                    announced,
                    data.stream().map(row -> row.byCells(numbers, indent)).toList());
        }

        /** The first so many columns of every row. */
        Stream<String> numbers(int count) {
            return rows.stream().flatMap(row -> row.columns().stream().limit(count));
        }
    }

    private BriteReader(String file) {
        this.file = file;
    }

    static Topology read(String file, String text) {
        return new BriteReader(file).read(text);
    }

    private Topology read(String text) {
        List<String> lines = text.lines().toList();
        List<BriteRow> rows = IntStream.range(0, lines.size())
                .mapToObj(i -> BriteRow.of(file, i + 1, lines.get(i)))
                .filter(row -> row.size() > 0)
                .toList();
        if (rows.isEmpty()) {
            throw new KithException(file + ": the file is empty; a BRITE file lists nodes and edges");
        }
        BriteRow last = rows.get(rows.size() - 1);
        List<Section> sections = sections(withoutTitle(rows));
        if (sections.isEmpty()) {
            throw last.error("the file ends without a 'Nodes:' line, so it is not a BRITE topology");
        }
        Section nodes = sections.get(0).data(NODE_COLUMNS, NODE_NUMBERS);
        if (nodes.rows().isEmpty()) {
            throw nodes.heading().error("no node rows follow; a topology needs at least one node");
        }
        Section links = sections.size() < 2 ? null : sections.get(1).data(EDGE_COLUMNS, EDGE_NUMBERS);
        DecimalMark mark = DecimalMark.of(Stream.concat(
                nodes.numbers(NODE_NUMBERS), links == null ? Stream.empty() : links.numbers(EDGE_NUMBERS)));
        nodes.rows().forEach(row -> addNode(row.with(mark)));
        if (links == null) {
            throw last.error("the file ends without an 'Edges:' line; it seems to be cut short");
        }
        links.rows().forEach(row -> addEdge(row.with(mark)));
        if (!text.endsWith("\n") && !text.endsWith("\r") && last.line() == lines.size()) {
            refuseIfCut(links);
        }
        compareCount(nodes, "nodes");
        compareCount(links, "edges");
        if (missingDelays > 0) {
            warnings.add(file + ": " + missingDelays + " of " + edges.size()
                    + " edges have no delay; using their length at the speed of light");
        }
        return Topology.linked(sites, edges, warnings);
    }

    /** A title may start with "Nodes" too. The real heading is the last such line before the first node. */
    private static List<BriteRow> withoutTitle(List<BriteRow> rows) {
        int start = rows.size();
        for (int i = 0; i < rows.size() && !(start < i && rows.get(i).startsWithNumbers(NODE_NUMBERS)); i++) {
            Matcher heading = heading(rows.get(i));
            if (heading.lookingAt() && heading.group(1).equalsIgnoreCase("nodes")) {
                start = i;
            }
        }
        return rows.subList(start, rows.size());
    }

    /** The Nodes section and then the Edges section, as far as there are any. */
    private static List<Section> sections(List<BriteRow> rows) {
        List<Section> sections = new ArrayList<>();
        for (BriteRow row : rows) {
            Matcher heading = heading(row);
            if (!heading.lookingAt()) {
                sections.get(sections.size() - 1).rows().add(row);
            } else if (sections.size() == (heading.group(1).equalsIgnoreCase("nodes") ? 0 : 1)) {
                int announced = heading.group(2) == null ? -1 : Integer.parseInt(heading.group(2));
                sections.add(new Section(row, announced, new ArrayList<>()));
            } else {
                throw row.error("a second " + heading.group(1) + " section; a BRITE file holds one topology");
            }
        }
        return sections;
    }

    private static Matcher heading(BriteRow row) {
        return HEADING.matcher(String.join(" ", row.columns()));
    }

    private void addNode(BriteRow row) {
        requireColumns(row, NODE_NUMBERS, "a node", NODE_COLUMNS);
        int id = row.whole(0, "node id");
        double x = row.number(1, "x");
        double y = row.number(2, "y");
        row.number(3, "in-degree");
        row.number(4, "out-degree");
        int as = Math.max(row.whole(5, "AS id"), Topology.NO_AS);
        Declaration earlier = declared.putIfAbsent(id, new Declaration(sites.size(), row.line()));
        if (earlier != null) {
            throw row.error("node " + id + " is already declared on line " + earlier.line() + "; give each its own id");
        }
        sites.add(new Site(id, x, y, as));
    }

    private void addEdge(BriteRow row) {
        requireColumns(row, EDGE_NUMBERS, "an edge", EDGE_COLUMNS);
        row.whole(0, "edge id");
        int from = end(row, 1);
        int to = end(row, 2);
        double km = row.number(3, "length");
        double ms = row.number(4, "delay");
        row.number(5, "bandwidth");
        row.whole(6, "AS id");
        row.whole(7, "AS id");
        if (ms < 0) {
            missingDelays++;
            ms = (km >= 0 ? km : sites.get(from).kmTo(sites.get(to))) / Site.KM_PER_MS;
        }
        if (ms > MAX_DELAY_MS) {
            throw row.error("the edge's delay is over an hour; delays are in ms, and lengths in km");
        }
        edges.add(new Edge(from, to, ms, isDirected(row)));
    }

    /** The type is a word, so a number in its place shows that the columns have shifted. */
    private static void requireColumns(BriteRow row, int numbers, String kind, String names) {
        if (row.size() < numbers) {
            throw row.error("too few columns (" + row.size() + ") for " + kind + " row, which is '" + names
                    + "'; the file is cut short or is not in BRITE's format");
        }
        if (row.startsWithNumbers(numbers + 1)) {
            throw row.error("too many numbers for " + kind + " row, which is '" + names + "'");
        }
    }

    private int end(BriteRow row, int column) {
        int id = row.whole(column, "node id");
        Declaration node = declared.get(id);
        if (node == null) {
            throw row.error("the edge names node " + id + ", which is not declared; add the node or remove the edge");
        }
        return node.site();
    }

    private static boolean isDirected(BriteRow row) {
        if (row.size() < 10) {
            return row.text(8).equalsIgnoreCase("D");
        }
        return switch (row.text(9).toUpperCase(Locale.ROOT)) {
            case "U" -> false;
            case "D" -> true;
            default -> throw row.bad(9, "direction", "is neither U (undirected) nor D (directed)");
        };
    }

    /** Each sign alone is common in edited files. Missing rows and an unfinished last one together are not. */
    private static void refuseIfCut(Section links) {
        List<BriteRow> rows = links.rows();
        int count = rows.size();
        BriteRow last = count == 0 ? links.heading() : rows.get(count - 1);
        if (count < links.announced()
                && (count == 0 || last.size() < rows.get(0).size())) {
            throw last.error(
                    "the file is cut short in this line, at " + count + " of its " + links.announced() + " edges");
        }
    }

    private void compareCount(Section section, String what) {
        int rows = section.rows().size();
        if (section.announced() >= 0 && section.announced() != rows) {
            warnings.add(section.heading().place() + ": announces " + section.announced() + " " + what
                    + " but lists " + rows + "; using those listed"
                    + (rows < section.announced() ? ", though the file may be cut short" : ""));
        }
    }
}
