package org.kith.shell.format;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.writer.WriterStreamRDFBlocks;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.vocabulary.ResultSetGraphVocab;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.read.parse.Iris;

/** Writes Turtle or TriG in blocks by subject. Jena's prettier writer recurses along chains of blank nodes. */
public final class TurtleWriter extends WriterStreamRDFBlocks {
    private final TurtleTerms terms = new TurtleTerms(pMap, nodeToLabel);

    public TurtleWriter(Writer out) {
        super(out, RIOT.getContext());
    }

    /** Declares only the prefixes that the graph uses. Each triple passes through {@code writable} on its way out. */
    public static void write(Graph graph, Map<String, String> prefixes, UnaryOperator<Triple> writable, Writer out) {
        var writer = new TurtleWriter(out);
        writer.start();
        usable(prefixes, graph.stream()).forEach(writer::prefix);
        graph.stream()
                .map(Triple::getSubject)
                .distinct()
                .forEach(subject -> graph.find(subject, Node.ANY, Node.ANY)
                        .mapWith(writable)
                        .forEach(writer::triple));
        writer.finish();
    }

    /** Writes rows one by one in the result-set vocabulary of the W3C's test suite. Its own blank nodes are nested, so they need no labels to be remembered. */
    public static void write(
            List<Var> variables, List<Binding> rows, Map<String, String> prefixes, Losses losses, Writer out)
            throws IOException {
        Map<String, String> declared = new TreeMap<>(usedBy(
                prefixes,
                rows.stream()
                        .flatMap(row -> variables.stream().filter(row::contains).map(row::get))));
        declared.put("rs", ResultSetGraphVocab.getURI());
        var writer = new TurtleWriter(out);
        writer.start();
        declared.forEach(writer::prefix);
        writer.finish();
        TurtleTerms terms = writer.terms;
        Function<Var, String> name = variable -> terms.spell(NodeFactory.createLiteralString(variable.getVarName()));
        out.write("\n[] a rs:ResultSet ;\n");
        for (Var variable : variables) {
            out.write("    rs:resultVariable " + name.apply(variable) + " ;\n");
        }
        for (Binding stored : rows) {
            Cancellation.check();
            Binding row = losses.writable(stored);
            out.write(variables.stream()
                    .filter(row::contains)
                    .map(variable -> "\n        rs:binding [ rs:variable " + name.apply(variable) + " ; rs:value "
                            + terms.spell(row.get(variable)) + " ]")
                    .collect(Collectors.joining(" ;", "    rs:solution [", " ] ;\n")));
        }
        out.write("    rs:size " + terms.spell(NodeFactory.createLiteralDT("" + rows.size(), XSDDatatype.XSDint))
                + " .\n");
    }

    /** The prefixes, in order of name, whose namespace starts an IRI of the triples and reads back unchanged. */
    public static Map<String, String> usable(Map<String, String> prefixes, Stream<Triple> triples) {
        return usedBy(prefixes, triples.flatMap(TurtleTerms::of));
    }

    private static Map<String, String> usedBy(Map<String, String> prefixes, Stream<Node> terms) {
        Set<String> iris = terms.filter(term -> term.isURI() || term.isLiteral())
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
