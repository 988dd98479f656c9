package org.kith.shell.picture;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.out.NodeToLabel;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.kith.shell.format.Losses;
import org.kith.shell.format.TurtleTerms;
import org.kith.shell.format.TurtleWriter;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.storage.association.Edge;

/** The forms in which a {@link Connection} can be written. */
public enum GraphFormat {
    TURTLE,
    DOT,
    HTML;

    /** By a file's ending. */
    public static GraphFormat of(String file) {
        return switch (Ascii.toLowerCase(com.google.common.io.Files.getFileExtension(file))) {
            case "ttl" -> TURTLE;
            case "dot", "gv" -> DOT;
            case "html", "htm" -> HTML;
            default ->
                throw new UsageException(
                        file + ": its ending names no form that --out writes; use .ttl, .dot or .html");
        };
    }

    /** The edges whose entities this form would show by their labels. */
    public List<Edge> labelled(List<Edge> edges) {
        return edges.subList(
                0, Math.min(edges.size(), this == TURTLE ? 0 : this == HTML ? Picture.MOST_EDGES : edges.size()));
    }

    /** Returns how many of the edges it has written. Those that several knowledge bases say have the first one's colour. */
    public int write(Connection graph, Map<String, String> prefixes, Writer out) throws IOException {
        if (this == HTML) {
            return Picture.write(graph, out);
        }
        out.write(this == DOT ? dot(graph) : turtle(graph, prefixes));
        return graph.edges().size();
    }

    /** Names the terms that will not read back from this form as they are. */
    public List<String> warnings(List<Edge> edges) {
        var losses = new Losses(Lang.TURTLE);
        if (this == TURTLE) {
            edges.forEach(edge -> losses.writable(edge.triple()));
        }
        return losses.warnings();
    }

    private static String turtle(Connection graph, Map<String, String> prefixes) {
        Map<String, String> usable =
                TurtleWriter.usable(prefixes, graph.edges().stream().map(Edge::triple));
        var formatter = new TurtleTerms(PrefixMapFactory.create(usable), NodeToLabel.createScopeByDocument());
        var losses = new Losses(Lang.TURTLE);
        var body = new StringBuilder();
        Multimaps.index(graph.edges(), edge -> String.join(", ", edge.bases()))
                .asMap()
                .forEach((bases, edges) -> {
                    body.append("\n# said by " + Text.escapeControls(bases) + "\n");
                    edges.forEach(edge -> body.append(TurtleTerms.of(losses.writable(edge.triple()))
                            .map(formatter::spell)
                            .collect(Collectors.joining(" ", "", " .\n"))));
                });
        var head = new StringBuilder();
        Maps.filterKeys(usable, prefix -> body.indexOf(prefix + ":") >= 0)
                .forEach((prefix, namespace) -> head.append(
                        "@prefix " + prefix + ": " + NodeFmtLib.strNT(NodeFactory.createURI(namespace)) + " .\n"));
        return head.append(body).toString();
    }

    private static String dot(Connection graph) {
        var text = new StringBuilder("digraph connection {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
        Map<Node, Integer> numbers = new HashMap<>();
        for (Node entity : Sets.union(ImmutableSet.of(graph.from(), graph.to()), Connection.entities(graph.edges()))) {
            boolean end = entity.equals(graph.from()) || entity.equals(graph.to());
            text.append("  e" + numbers.size() + " [label=" + quoted(graph.name(entity)) + ", tooltip="
                    + quoted(graph.spelling().apply(entity)) + (end ? ", penwidth=3" : "") + "];\n");
            numbers.put(entity, numbers.size());
        }
        Map<String, String> colours = graph.colours();
        for (Edge edge : graph.edges()) {
            String colour = '"' + colours.get(edge.bases().get(0)) + '"';
            text.append("  e" + numbers.get(edge.triple().getSubject()) + " -> e"
                    + numbers.get(edge.triple().getObject())
                    + " [label="
                    + quoted(graph.spelling().apply(edge.triple().getPredicate()) + " ("
                            + String.join(", ", edge.bases()) + ")")
                    + ", color=" + colour + ", fontcolor=" + colour + "];\n");
        }
        return text.append("}\n").toString();
    }

    /** Graphviz reads both backslashes and entities in a label. */
    private static String quoted(String text) {
        return '"'
                + Text.escapeControls(text)
                        .replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("&", "&amp;")
                + '"';
    }
}
