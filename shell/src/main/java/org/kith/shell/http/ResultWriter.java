package org.kith.shell.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.common.xml.XmlEscapers;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Set;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.Responses;
import org.apache.jena.fuseki.servlets.ServletOps;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.WebContent;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Prologue;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.vocabulary.RDF;
import org.kith.shell.format.Losses;
import org.kith.shell.format.TurtleTerms;
import org.kith.shell.format.TurtleWriter;
import org.kith.shell.output.OutputFile;
import org.kith.storage.sparql.Result;

/**
 * Sends one answer. Turtle, TriG and TSV are written here, since Jena misspells some literals in them, and the other
 * formats by Fuseki. What will not read back the same is named in {@code Kith-Warning} headers.
 */
final class ResultWriter {
    private static final Set<Lang> TURTLE = Set.of(Lang.TURTLE, Lang.TRIG, Lang.N3);
    private static final Set<Lang> WITHOUT_TRIPLE_TERMS = Set.of(Lang.RDFXML, Lang.JSONLD, Lang.RDFJSON);

    private final HttpAction action;

    ResultWriter(HttpAction action) {
        this.action = action;
    }

    void send(Result result, Prologue prologue) {
        if (result instanceof Result.Rows rows) {
            send(rows, prologue);
        } else if (result instanceof Result.Triples triples) {
            send(triples.graph());
        } else {
            Responses.doResponseBoolean(action, ((Result.Truth) result).value());
        }
    }

    private void send(Result.Rows result, Prologue prologue) {
        String type = Negotiation.forRows(action.getRequest()).orElse("");
        Lang format = WebContent.contentTypeToLangResultSet(type);
        List<Binding> rows = result.rows();
        if (format != null) {
            var losses = new Losses(format);
            rows = rows.stream().map(losses::writable).toList();
            RequestRunner.warn(action, losses.warnings());
        }
        if (ResultSetLang.RS_TSV.equals(format)) {
            var table = new Result.Rows(result.variables(), rows);
            write(
                    Negotiation.isForced(action.getRequest()) ? WebContent.contentTypeTextPlain : type,
                    out -> tsv(table, out));
            return;
        }
        if (ResultSetLang.RS_XML.equals(format)) {
            rows = Lists.transform(rows, ResultWriter::withEscapedDatatypes);
        }
        Responses.doResponseResultSet(action, RowSetStream.create(result.variables(), rows.iterator()), prologue);
    }

    private void send(Graph result) {
        String type = Negotiation.forGraph(action.getRequest()).orElse("");
        Lang format = RDFLanguages.contentTypeToLang(type);
        if (format == null) {
            // Fuseki refuses it.
            Responses.doResponseGraph(action, result);
            return;
        }
        result.find().forEach(triple -> requireRoom(format, triple.getObject()));
        var losses = new Losses(format);
        Graph graph = losses.writable(result);
        RequestRunner.warn(action, losses.warnings());
        if (TURTLE.contains(format)) {
            write(
                    type,
                    out -> TurtleWriter.write(graph, graph.getPrefixMapping().getNsPrefixMap(), triple -> triple, out));
            return;
        }
        if (format.equals(Lang.JSONLD)) {
            dropPrefixesThatAreSchemes(graph);
        }
        try {
            Responses.doResponseGraph(action, graph);
        } catch (ActionErrorException e) {
            // Both are built whole before they are sent, and Fuseki does not say why that failed.
            if (format.equals(Lang.RDFXML) && e.getRC() == 406) {
                throw noRoom(format, "an imperfect IRI, or a property that does not end in an XML name");
            }
            if (format.equals(Lang.JSONLD) && !action.getResponse().isCommitted()) {
                throw noRoom(format, "a term (" + Throwables.getRootCause(e).getMessage() + ")");
            }
            throw e;
        }
    }

    /** JSON-LD spells the IRI {@code geo:1,2} as it does a name with the prefix {@code geo}. */
    private static void dropPrefixesThatAreSchemes(Graph graph) {
        PrefixMapping prefixes = graph.getPrefixMapping();
        graph.stream()
                .flatMap(TurtleTerms::of)
                .filter(term -> !term.isBlank())
                .map(term -> term.isURI() ? term.getURI() : term.getLiteralDatatypeURI())
                .filter(iri -> iri.indexOf(':') > 0)
                .map(iri -> iri.substring(0, iri.indexOf(':')))
                .distinct()
                .forEach(prefixes::removeNsPrefix);
    }

    /** Jena would fail on these after the status has been sent, or write a document that cannot be parsed. */
    private static void requireRoom(Lang format, Node object) {
        if (object.isTripleTerm() && WITHOUT_TRIPLE_TERMS.contains(format)) {
            throw noRoom(format, "a triple term");
        }
        if (object.isTripleTerm()) {
            Node inner = object.getTriple().getObject();
            if (format.equals(Lang.TRIX) && inner.isLiteral()) {
                throw noRoom(format, "a literal inside a triple term");
            }
            requireRoom(format, inner);
        } else if ((format.equals(Lang.TRIX) || format.equals(Lang.RDFXML))
                && object.isLiteral()
                && object.getLiteralDatatype().equals(RDF.dtXMLLiteral)
                && !object.getLiteral().isWellFormed()) {
            throw noRoom(format, "an XML literal that is not well-formed");
        }
    }

    private static RuntimeException noRoom(Lang format, String what) {
        return RequestRunner.failure(
                406,
                "the answer has " + what + ", which cannot be written in " + format.getLabel()
                        + "; ask for text/turtle");
    }

    private void write(String type, OutputFile.Content content) {
        ServletOps.setNoCache(action);
        action.setResponseContentType(type + "; charset=" + WebContent.charsetUTF8);
        ServletOps.success(action);
        try {
            Writer out = new BufferedWriter(new OutputStreamWriter(action.getResponseOutputStream(), UTF_8));
            content.writeTo(out);
            out.flush();
        } catch (IOException e) {
            ServletOps.errorOccurred(e);
        }
    }

    private static void tsv(Result.Rows table, Writer out) throws IOException {
        var terms = new TurtleTerms();
        out.write(String.join("\t", Lists.transform(table.variables(), name -> "?" + name.getVarName())) + "\n");
        for (Binding row : table.rows()) {
            List<String> cells =
                    Lists.transform(table.variables(), name -> row.contains(name) ? terms.spell(row.get(name)) : "");
            out.write(String.join("\t", cells) + "\n");
        }
    }

    /** Jena's writer of SPARQL XML puts a datatype into its attribute as it is, even with an ampersand. */
    private static Binding withEscapedDatatypes(Binding row) {
        BindingBuilder escaped = BindingFactory.builder();
        row.forEach((name, term) -> escaped.add(name, withEscapedDatatype(term)));
        return escaped.build();
    }

    private static Node withEscapedDatatype(Node term) {
        if (term.isTripleTerm()) {
            Triple triple = term.getTriple();
            return NodeFactory.createTripleTerm(
                    triple.getSubject(), triple.getPredicate(), withEscapedDatatype(triple.getObject()));
        }
        if (!term.isLiteral()) {
            return term;
        }
        String datatype = XmlEscapers.xmlAttributeEscaper().escape(term.getLiteralDatatypeURI());
        return datatype.equals(term.getLiteralDatatypeURI())
                ? term
                : NodeFactory.createLiteralDT(term.getLiteralLexicalForm(), new BaseDatatype(datatype));
    }
}
