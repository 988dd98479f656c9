package org.kith.shell.format;

import com.google.common.base.Ascii;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.TextDirection;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.vocabulary.RDF;
import org.kith.shell.output.Text;
import org.kith.storage.read.parse.Iris;
import org.kith.storage.term.LanguageTags;
import org.kith.storage.term.Surrogates;

/**
 * The terms of one document that will not read back as they are. Every term passes through here on its way to a writer.
 * One that would make the whole document unreadable is replaced by the nearest that the format can hold.
 */
public final class Losses {
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;
    private static final int MAX_QUOTED = 120;
    private static final String I18N = "https://www.w3.org/ns/i18n#";

    private static final Set<Lang> XML = Set.of(Lang.RDFXML, Lang.TRIX, ResultSetLang.RS_XML);
    private static final Set<Lang> BINARY =
            Set.of(Lang.RDFTHRIFT, Lang.RDFPROTO, ResultSetLang.RS_Thrift, ResultSetLang.RS_Protobuf);
    private static final Set<Lang> WITH_BASE =
            Set.of(Lang.TURTLE, Lang.N3, Lang.TRIG, Lang.RDFXML, Lang.TRIX, Lang.JSONLD);
    private static final Set<Lang> WITHOUT_DIRECTION = Set.of(Lang.RDFXML, Lang.TRIX, Lang.JSONLD, Lang.RDFJSON);

    /** The datatype whose text a format embeds as its own markup, and so may rewrite. */
    private static final Map<Lang, String> EMBEDDED = Map.of(
            Lang.RDFXML, RDF.dtXMLLiteral.getURI(),
            Lang.TRIX, RDF.dtXMLLiteral.getURI(),
            Lang.JSONLD, RDF.dtRDFJSON.getURI());

    private record Loss(Node first, long count) {}

    private final Lang format;
    private final Map<String, Loss> byCause = new LinkedHashMap<>();

    /** @param format an RDF syntax, or one of {@link ResultSetLang} */
    public Losses(Lang format) {
        this.format = format;
    }

    /** Not a method of the format, whose class is loaded for {@code --help} and so must not name Jena's. */
    public static Losses of(Format format) {
        return new Losses(
                switch (format) {
                    case TABLE -> ResultSetLang.RS_Text;
                    case CSV -> ResultSetLang.RS_CSV;
                    case TSV -> ResultSetLang.RS_TSV;
                    case JSON -> ResultSetLang.RS_JSON;
                    case TURTLE -> Lang.TURTLE;
                });
    }

    /** One for each cause, with its first term and a count. */
    public List<String> warnings() {
        return byCause.entrySet().stream()
                .map(loss -> describe(loss.getKey(), loss.getValue()))
                .toList();
    }

    private static String describe(String cause, Loss loss) {
        String term = Ascii.truncate(NodeFmtLib.strNT(loss.first()), MAX_QUOTED, "...");
        return Text.escapeControls(term) + " will not read back the same: " + cause
                + (loss.count() == 1 ? "" : " (and " + Text.number(loss.count() - 1) + " more like it)");
    }

    /** For a loss that a writer causes itself. */
    public void note(Node term, String cause) {
        byCause.merge(cause, new Loss(term, 1), (old, more) -> new Loss(old.first(), old.count() + 1));
    }

    /** The graph as it is to be written. The other methods of this name do the same for its parts, and for rows. */
    public Graph writable(Graph graph) {
        // Most answers need no change, and then no copy.
        Map<Triple, Triple> changed = new LinkedHashMap<>();
        graph.find().forEach(triple -> {
            Triple written = writable(triple);
            if (!written.equals(triple)) {
                changed.put(triple, written);
            }
        });
        if (changed.isEmpty()) {
            return graph;
        }
        Graph copy = GraphMemFactory.createDefaultGraphSameTerm();
        copy.getPrefixMapping().setNsPrefixes(graph.getPrefixMapping());
        graph.find().forEach(triple -> copy.add(changed.getOrDefault(triple, triple)));
        return copy;
    }

    public Binding writable(Binding row) {
        BindingBuilder written = null;
        for (var variable : row.varsMentioned()) {
            Node term = writable(row.get(variable));
            if (!term.equals(row.get(variable))) {
                written = written == null ? BindingFactory.builder().addAll(row) : written;
                written.set(variable, term);
            }
        }
        return written == null ? row : written.build();
    }

    public Quad writable(Quad quad) {
        return Quad.create(writable(quad.getGraph()), writable(quad.asTriple()));
    }

    public Triple writable(Triple triple) {
        if (format.equals(Lang.JSONLD)
                && triple.getSubject().isBlank()
                && triple.getObject().equals(RDF.Nodes.List)) {
            note(triple.getObject(), "JSON-LD leaves out this type of a list; ask for Turtle");
        }
        return Triple.create(
                writable(triple.getSubject()), writable(triple.getPredicate()), writable(triple.getObject()));
    }

    private Node writable(Node term) {
        if (term.isURI()) {
            String iri = iri(term.getURI(), term);
            return iri.equals(term.getURI()) ? term : NodeFactory.createURI(iri);
        }
        if (term.isTripleTerm()) {
            if (format.equals(ResultSetLang.RS_CSV)) {
                note(term, "CSV has no form for a triple term; TSV and JSON do");
            }
            return NodeFactory.createTripleTerm(writable(term.getTriple()));
        }
        if (!term.isLiteral()) {
            return term;
        }
        if (format.equals(ResultSetLang.RS_CSV) && !isToldByItsText(term)) {
            note(term, "CSV keeps no language tag or datatype; TSV and JSON do");
        }
        if (format.equals(Lang.TRIX) && term.getLiteralLexicalForm().contains("\n")) {
            note(term, "in TriX its last line may be padded with spaces; ask for Turtle");
        }
        return term.getLiteralLanguage().isEmpty() ? typed(term) : tagged(term);
    }

    private static boolean isToldByItsText(Node literal) {
        return literal.getLiteralDatatype().equals(XSDDatatype.XSDstring)
                || TurtleTerms.isBare(literal.getLiteralLexicalForm(), literal.getLiteralDatatypeURI());
    }

    private String iri(String iri, Node term) {
        if (RDFLanguages.isTriples(format) || RDFLanguages.isQuads(format)) {
            if (Iris.hasSpace(iri)) {
                note(term, "load repairs an IRI with white space");
            } else if (iri.startsWith("_:")) {
                note(term, "load takes an IRI that starts with _: for a blank node");
            } else if (!Iris.hasScheme(iri) && WITH_BASE.contains(format)) {
                note(term, format.getLabel() + " resolves a relative IRI against a base; N-Quads does not");
            }
        }
        return characters(iri, term);
    }

    private Node typed(Node literal) {
        String lexical = characters(literal.getLiteralLexicalForm(), literal);
        String datatype = iri(literal.getLiteralDatatypeURI(), literal);
        if (datatype.equals(EMBEDDED.get(format))) {
            note(literal, format.getLabel() + " may rewrite the markup in it; ask for Turtle");
        }
        boolean untagged = datatype.equals(RDF.dtLangString.getURI()) || datatype.equals(RDF.dtDirLangString.getURI());
        if ((untagged && BINARY.contains(format)) || (datatype.startsWith(I18N) && format.equals(Lang.JSONLD))) {
            note(literal, "its datatype changes in " + format.getLabel() + "; ask for Turtle");
        }
        return lexical.equals(literal.getLiteralLexicalForm()) && datatype.equals(literal.getLiteralDatatypeURI())
                ? literal
                : NodeFactory.createLiteralDT(lexical, NodeFactory.getType(datatype));
    }

    private Node tagged(Node literal) {
        String lexical = characters(literal.getLiteralLexicalForm(), literal);
        String tag = LanguageTags.repair(literal.getLiteralLanguage());
        if (!tag.equals(literal.getLiteralLanguage())) {
            note(literal, "its language tag is not valid, and was repaired");
        }
        TextDirection direction = literal.getLiteralBaseDirection();
        if (direction != null && WITHOUT_DIRECTION.contains(format)) {
            note(literal, "its base direction is not written in " + format.getLabel() + "; ask for Turtle");
            direction = null;
        }
        return direction == null
                ? NodeFactory.createLiteralLang(lexical, tag)
                : NodeFactory.createLiteralDirLang(lexical, tag, direction);
    }

    private String characters(String text, Node term) {
        boolean xml = XML.contains(format);
        if (Surrogates.firstUnpaired(text) >= 0) {
            note(term, "half a surrogate pair was written as U+FFFD");
        } else if (xml && !text.codePoints().allMatch(Losses::isXmlCharacter)) {
            note(term, "a character that XML cannot hold was written as U+FFFD; ask for another format");
        } else {
            return text;
        }
        var held = new StringBuilder();
        text.codePoints().forEach(c -> {
            boolean lost = Character.getType(c) == Character.SURROGATE || (xml && !isXmlCharacter(c));
            held.appendCodePoint(lost ? REPLACEMENT_CHARACTER : c);
        });
        return held.toString();
    }

    private static boolean isXmlCharacter(int c) {
        return c < ' ' ? c == '\t' || c == '\n' || c == '\r' : c != 0xFFFE && c != 0xFFFF;
    }
}
