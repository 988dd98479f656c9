package org.kith.storage.read.parse;

import com.google.common.base.Ascii;
import org.apache.jena.atlas.lib.Cache;
import org.apache.jena.atlas.lib.CacheFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.langtagx.LangTagX;
import org.apache.jena.riot.system.RiotLib;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFWrapper;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.kith.storage.term.Surrogates;
import org.kith.storage.term.TemporalDatatypes;

/**
 * Repairs, warns of or refuses the terms of each triple. It follows every parser, so all syntaxes have the same rules.
 */
final class TermChecks extends StreamRDFWrapper {
    private static final int REMEMBERED = 1024;
    private static final int MAX_QUOTED = 120;

    private final TermFactory profile;

    // Most IRIs and tags come again soon.
    private final Cache<String, Boolean> flawless = CacheFactory.createSimpleCache(REMEMBERED);
    private final Cache<String, Boolean> wellFormedTags = CacheFactory.createSimpleCache(REMEMBERED);

    TermChecks(TermFactory profile, StreamRDF out) {
        super(out);
        this.profile = profile;
    }

    @Override
    public void triple(Triple triple) {
        super.triple(checked(triple));
    }

    @Override
    public void quad(Quad quad) {
        Triple triple = checked(quad.asTriple());
        super.quad(Quad.create(quad.isTriple() ? quad.getGraph() : checked(quad.getGraph()), triple));
    }

    private Triple checked(Triple triple) {
        return Triple.create(checked(triple.getSubject()), checked(triple.getPredicate()), checked(triple.getObject()));
    }

    private Node checked(Node term) {
        if (term.isURI()) {
            String written = term.getURI();
            if (RiotLib.isBNodeIRI(written)) {
                return RiotLib.createIRIorBNode(written);
            }
            String iri = iri(written);
            return iri.equals(written) ? term : NodeFactory.createURI(iri);
        }
        if (term.isLiteral()) {
            requireCharacters(term.getLiteralLexicalForm());
            return term.getLiteralLanguage().isEmpty() ? typed(term) : tagged(term);
        }
        return term.isTripleTerm() ? NodeFactory.createTripleTerm(checked(term.getTriple())) : term;
    }

    private String iri(String written) {
        if (flawless.containsKey(written)) {
            return written;
        }
        requireCharacters(written);
        if (Iris.flaw(written) == null && Iris.hasScheme(written)) {
            flawless.put(written, true);
            return written;
        }
        String iri = profile.repairIri(profile.resolve(written));
        String flaw = Iris.flaw(iri);
        if (!Iris.hasScheme(iri)) {
            profile.warn(
                    "relative", "<" + quoted(iri) + "> is a relative IRI, and was kept as written; --base resolves it");
        } else if (flaw != null) {
            profile.warn("flawed", "<" + quoted(iri) + "> is not a valid IRI, as it has " + flaw + ", but was kept");
        }
        return iri;
    }

    private Node tagged(Node literal) {
        String tag = literal.getLiteralLanguage();
        if (!wellFormedTags.get(tag, LangTagX::checkLanguageTag)) {
            profile.warn("tag", "\"" + quoted(tag) + "\" is not a well-formed language tag, but was kept");
        }
        return literal;
    }

    private Node typed(Node written) {
        String lexical = written.getLiteralLexicalForm();
        String datatype = iri(written.getLiteralDatatypeURI());
        Node literal = datatype.equals(written.getLiteralDatatypeURI())
                ? written
                : NodeFactory.createLiteralDT(lexical, NodeFactory.getType(datatype));
        if (datatype.equals(RDF.dtLangString.getURI()) || datatype.equals(RDF.dtDirLangString.getURI())) {
            profile.warn("untagged", describe(literal) + " has no language tag, but was kept");
        } else if (!literal.getLiteral().isWellFormed()) {
            if (TemporalDatatypes.isTooLarge(literal)) {
                profile.warn("large", describe(literal) + " was kept, but is too large for SPARQL to compute with");
            } else {
                profile.warn("ill-typed", describe(literal) + " is not valid for its datatype, but was kept");
            }
        }
        return literal;
    }

    private void requireCharacters(String text) {
        if (Surrogates.firstUnpaired(text) >= 0) {
            throw profile.halfSurrogatePair();
        }
    }

    private static String describe(Node literal) {
        return "\"" + quoted(literal.getLiteralLexicalForm()) + "\"^^<" + literal.getLiteralDatatypeURI() + ">";
    }

    private static String quoted(String text) {
        return Ascii.truncate(text, MAX_QUOTED, "...");
    }
}
