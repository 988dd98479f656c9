package org.kith.storage.read;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.read.parse.BadLineSkipper;
import org.kith.storage.read.parse.ParserErrors;
import org.kith.storage.read.parse.Parsers;
import org.kith.storage.read.parse.RemoteContexts;
import org.kith.storage.read.parse.SyntaxFault;
import org.kith.storage.read.parse.TermFactory;
import org.kith.storage.read.spool.Spool;
import org.kith.storage.term.Terms;

/** One attempt to read a file in one syntax. Takes what the parser finds, checks it, and spools it. */
@Internal
public final class ReadAttempt implements StreamRDF {

    private static final int LABEL_BYTES = 12;

    private final Source source;
    private final RemoteContexts contexts;
    private final Spool spool;
    private final Node defaultGraph;
    private final Supplier<HashCode> scope;
    private final TermFactory profile;
    private final Warnings warnings = new Warnings();
    private final Map<String, String> prefixes = new LinkedHashMap<>();
    private long quads;

    private ReadAttempt(Source source, Lang syntax, ReadOptions options, RemoteContexts contexts, Spool spool) {
        this.source = source;
        this.contexts = contexts;
        this.spool = spool;
        this.defaultGraph = options.graph() == null ? Quad.defaultGraphIRI : NodeFactory.createURI(options.graph());
        this.scope = Suppliers.memoize(source::fingerprint);
        this.profile = new TermFactory(source, syntax, options, new ParserErrors(source.name(), warnings));
    }

    /** The first reading that succeeds. If none does, the fault is that of the syntax that got furthest. */
    static ReadAttempt of(Source source, ReadOptions options, RemoteContexts contexts, Spool spool) {
        List<Lang> candidates = Syntaxes.candidates(source);
        SyntaxFault furthest = null;
        for (Lang syntax : candidates) {
            try {
                return new ReadAttempt(source, syntax, options, contexts, spool).run(syntax);
            } catch (SyntaxFault fault) {
                spool.drop();
                furthest = furthest == null || fault.line() > furthest.line() ? fault : furthest;
            }
        }
        String refusal = requireNonNull(furthest).describe(source.name());
        if (!BadLineSkipper.suit(source, candidates)) {
            throw new KithException(refusal + "; nothing was loaded");
        }
        if (!options.skipBadLines()) {
            throw new KithException(refusal + "; nothing was loaded (--skip-bad-lines loads the other lines)");
        }
        ReadAttempt reading = new ReadAttempt(source, Lang.NQUADS, options, contexts, spool);
        BadLineSkipper.parse(source, reading.profile, reading);
        spool.keep();
        return reading;
    }

    private ReadAttempt run(Lang syntax) {
        Parsers.parse(source, syntax, profile, this);
        spool.keep();
        Lang named = Syntaxes.named(source.name());
        if (quads == 0) {
            warnings.add("empty", source.name() + ": holds no triples");
        } else if (named != null && !named.equals(syntax)) {
            warnings.add(
                    "syntax",
                    source.name() + ": is named like " + named.getLabel() + ", but was read as " + syntax.getLabel());
        }
        return this;
    }

    public RemoteContexts contexts() {
        return contexts;
    }

    public Warnings warnings() {
        return warnings;
    }

    Map<String, String> prefixes() {
        return prefixes;
    }

    public long quads() {
        return quads;
    }

    @Override
    public void triple(Triple triple) {
        add(defaultGraph, triple);
    }

    @Override
    public void quad(Quad quad) {
        add((quad.isTriple() || quad.isDefaultGraph()) ? defaultGraph : quad.getGraph(), quad.asTriple());
    }

    private void add(Node graph, Triple triple) {
        Cancellation.check();
        if (!Terms.isResource(graph)
                || !Terms.isResource(triple.getSubject())
                || !triple.getPredicate().isURI()) {
            throw profile.fault("a subject or graph must be an IRI or a blank node, and a predicate an IRI");
        }
        byte[] name = encode(graph);
        byte[] subject = encode(triple.getSubject());
        byte[] predicate = encode(triple.getPredicate());
        byte[] object = encode(triple.getObject());
        if ((long) name.length + subject.length + predicate.length + object.length > Terms.MAX_QUAD_BYTES) {
            throw profile.fault(Terms.TOO_LARGE);
        }
        spool.add(name, subject, predicate, object);
        quads++;
    }

    private byte[] encode(Node term) {
        profile.noticeBase(term);
        return Terms.encode(scoped(term, 0));
    }

    /** A blank node's label is a hash of its file and its label there, which takes no table to remember. */
    private Node scoped(Node term, int depth) {
        if (term.isBlank()) {
            HashCode hash = Hashing.sha256()
                    .newHasher()
                    .putBytes(scope.get().asBytes())
                    .putUnencodedChars(term.getBlankNodeLabel())
                    .hash();
            return NodeFactory.createBlankNode(
                    BaseEncoding.base32Hex().lowerCase().omitPadding().encode(hash.asBytes(), 0, LABEL_BYTES));
        }
        if (!term.isTripleTerm()) {
            return term;
        }
        if (depth == Terms.MAX_DEPTH) {
            throw profile.fault("triple terms are nested deeper than the limit of " + Terms.MAX_DEPTH);
        }
        Triple inner = term.getTriple();
        return NodeFactory.createTripleTerm(
                scoped(inner.getSubject(), depth + 1), inner.getPredicate(), scoped(inner.getObject(), depth + 1));
    }

    @Override
    public void prefix(String prefix, String iri) {
        prefixes.putIfAbsent(prefix, iri);
    }

    @Override
    public void base(String base) {}

    @Override
    public void version(String version) {}

    @Override
    public void start() {}

    @Override
    public void finish() {}
}
