package org.kith.bench;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/** The usual way to find paths in a SPARQL store: one query for each length and each choice of directions. */
final class PathShapes {
    private static final String NO_EDGES =
            "rdf:type, rdfs:subClassOf, rdfs:subPropertyOf, rdfs:domain, rdfs:range, rdfs:label, rdfs:comment";

    private PathShapes() {}

    /** How many simple paths have each length up to k. */
    static List<Long> count(DatasetGraph data, Node from, Node to, int k) {
        List<Long> byLength = new ArrayList<>();
        for (int length = 1; length <= k; length++) {
            long paths = 0;
            for (int directions = 0; directions < 1 << length; directions++) {
                try (QueryExec run = QueryExec.dataset(data)
                        .query(query(from, to, length, directions))
                        .build()) {
                    paths += Long.parseLong(run.select().next().get("paths").getLiteralLexicalForm());
                }
            }
            byLength.add(paths);
        }
        return byLength;
    }

    private static String query(Node from, Node to, int length, int directions) {
        List<String> nodes = new ArrayList<>(List.of(NodeFmtLib.strNT(from)));
        IntStream.range(1, length).forEach(i -> nodes.add("?n" + i));
        nodes.add(NodeFmtLib.strNT(to));
        var patterns = new StringBuilder();
        var filters = new StringBuilder();
        for (int i = 0; i < length; i++) {
            int against = directions >> i & 1;
            patterns.append(nodes.get(i + against) + " ?p" + i + " " + nodes.get(i + 1 - against) + " .\n");
            filters.append("FILTER (?p" + i + " NOT IN (" + NO_EDGES + "))\n");
            if (i > 0) {
                filters.append("FILTER (!isLiteral(?n" + i + "))\n");
                for (String other : Iterables.concat(nodes.subList(0, i), List.of(nodes.get(length)))) {
                    filters.append("FILTER (!sameTerm(?n" + i + ", " + other + "))\n");
                }
            }
        }
        return "PREFIX rdf: <" + RDF.uri + "> PREFIX rdfs: <" + RDFS.uri + ">\nSELECT (COUNT(*) AS ?paths) {\n"
                + patterns + filters + "}";
    }
}
