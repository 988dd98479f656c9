package org.kith.shell.format;

import java.io.Writer;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.writer.WriterStreamRDFBlocks;
import org.kith.storage.read.parse.Iris;

/** Writes Turtle or TriG in blocks by subject. Jena's prettier writer recurses along chains of blank nodes. */
public final class TurtleWriter extends WriterStreamRDFBlocks {
    private final TurtleTerms terms = new TurtleTerms(pMap, nodeToLabel);

    public TurtleWriter(Writer out) {
        super(out, RIOT.getContext());
    }

    /** Declares only the prefixes that the graph has a use for. */
    public static void write(Graph graph, Map<String, String> prefixes, Writer out) {
        var writer = new TurtleWriter(out);
        writer.start();
        usable(prefixes, graph.stream()).forEach(writer::prefix);
        graph.stream()
                .map(Triple::getSubject)
                .distinct()
                .forEach(subject -> graph.find(subject, Node.ANY, Node.ANY).forEach(writer::triple));
        writer.finish();
    }

    /** The prefixes, in order of name, whose namespace starts an IRI of the triples and reads back unchanged. */
    public static Map<String, String> usable(Map<String, String> prefixes, Stream<Triple> triples) {
        Set<String> iris = triples.flatMap(
                        triple -> Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject()))
                .filter(term -> term.isURI() || term.isLiteral())
                .map(term -> term.isURI() ? term.getURI() : term.getLiteralDatatypeURI())
                .collect(Collectors.toSet());
        Map<String, String> usable = new TreeMap<>(prefixes);
        usable.values()
                .removeIf(namespace -> !Iris.hasScheme(namespace)
                        || Iris.flaw(namespace) != null
                        || iris.stream().noneMatch(iri -> iri.startsWith(namespace)));
        return usable;
    }

    @Override
    protected void outputNode(Node term) {
        terms.format(out, term);
    }
}
