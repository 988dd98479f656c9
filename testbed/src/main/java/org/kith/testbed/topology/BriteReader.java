package org.kith.testbed.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.overlay.KithException;

/**
 * Reads one BRITE file. All that precedes the Nodes line is free text, and the rows decide the counts: public files
 * often have stale headers.
 */
final class BriteReader {
    private static final Pattern HEADING = Pattern.compile("(?i)(nodes|edges)\\b[ :(]*(\\d{1,9})?");
    private static final String NODE_COLUMNS = "id x y inDegree outDegree asId type";
    private static final String EDGE_COLUMNS = "id from to length delay bandwidth asFrom asTo type direction";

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
    private record Section(BriteRow heading, int announced, List<BriteRow> rows) {}

    private BriteReader(String file) {
        this.file = file;
    }

    static Topology read(String file, String text) {
        return new BriteReader(file).read(text);
    }

    private Topology read(String text) {
        Section nodes = null;
        Section links = null;
        BriteRow last = null;
        int line = 0;
        for (String content : text.lines().toList()) {
            BriteRow row = BriteRow.of(file, ++line, content);
            if (row.size() == 0) {
                continue;
            }
            last = row;
            Matcher heading = HEADING.matcher(String.join(" ", row.columns()));
            if (!heading.lookingAt()) {
                if (nodes != null) {
                    (links != null ? links : nodes).rows().add(row);
                }
                continue;
            }
            int announced = heading.group(2) == null ? -1 : Integer.parseInt(heading.group(2));
            var section = new Section(row, announced, new ArrayList<>());
            boolean isNodes = heading.group(1).equalsIgnoreCase("nodes");
            if (isNodes && (nodes == null || nodes.rows().isEmpty())) {
                nodes = section;
                links = null;
            } else if (isNodes || links != null) {
                throw row.error("a second " + heading.group(1) + " section; a BRITE file holds one topology");
            } else if (nodes != null) {
                links = section;
            }
        }
        if (last == null) {
            throw new KithException(file + ": the file is empty; a BRITE file lists nodes and edges");
        }
        if (nodes == null) {
            throw last.error("the file ends without a 'Nodes:' line, so it is not a BRITE topology");
        }
        if (nodes.rows().isEmpty()) {
            throw nodes.heading().error("no node rows follow; a topology needs at least one node");
        }
        nodes.rows().forEach(this::addNode);
        if (links == null) {
            throw last.error("the file ends without an 'Edges:' line; it seems to be cut short");
        }
        links.rows().forEach(this::addEdge);
        if (!text.endsWith("\n") && !text.endsWith("\r") && last.line() == line) {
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

    private void addNode(BriteRow row) {
        requireColumns(row, 6, "a node", NODE_COLUMNS);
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
        requireColumns(row, 8, "an edge", EDGE_COLUMNS);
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
        if (row.isNumber(numbers)) {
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
