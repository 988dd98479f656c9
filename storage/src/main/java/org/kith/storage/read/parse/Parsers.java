package org.kith.storage.read.parse;

import com.google.common.base.Throwables;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.concurrent.CancellationException;
import org.apache.jena.atlas.io.PeekReader;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.lang.LangNQuads;
import org.apache.jena.riot.lang.LangNTriples;
import org.apache.jena.riot.lang.LangRIOT;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.lang.LangTurtle;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.thrift.TException;
import org.kith.overlay.KithException;
import org.kith.storage.read.ReadAttempt;
import org.kith.storage.read.Source;

/** Runs the parser for a syntax, so that it fetches nothing unasked and every fault in the file is a {@link SyntaxFault}. */
public final class Parsers {
    private Parsers() {}

    public static void parse(Source source, Lang syntax, TermFactory profile, ReadAttempt out) {
        StreamRDF checked = new TermChecks(profile, out);
        try {
            if (syntax.equals(Lang.RDFTHRIFT) || syntax.equals(Lang.RDFPROTO)) {
                try (InputStream in = new BufferedInputStream(source.bytes())) {
                    BinaryRdf.parse(in, syntax, profile, checked);
                }
            } else {
                try (Reader text = new WatchedReader(source, syntax, profile, out)) {
                    text(text, source, syntax, profile, out.contexts(), checked);
                }
            }
        } catch (StackOverflowError e) {
            throw profile.fault("the data is nested too deeply");
        } catch (IOException | TException | RuntimeException e) {
            throw fault(e, profile);
        }
    }

    /** Parsers wrap what is thrown through them, so the first cause of our own is dug out again. */
    static RuntimeException fault(Exception thrown, TermFactory profile) {
        for (Throwable cause : Throwables.getCausalChain(thrown)) {
            if (cause instanceof SyntaxFault
                    || cause instanceof KithException
                    || cause instanceof CancellationException) {
                return (RuntimeException) cause;
            }
        }
        return thrown instanceof RiotParseException e
                ? new SyntaxFault(e.getOriginalMessage(), e.getLine(), e.getCol())
                : profile.fault(thrown.getMessage());
    }

    private static void text(
            Reader text, Source source, Lang syntax, TermFactory profile, RemoteContexts contexts, StreamRDF out)
            throws IOException {
        if (syntax.equals(Lang.RDFXML)) {
            RdfXml.parse(text, source.storedBytes(), profile, out);
        } else if (syntax.equals(Lang.JSONLD)) {
            new JsonLd(new ContextFiles(source.iri(), profile, contexts), profile, out).parse(text);
        } else if (syntax.equals(Lang.TRIX) || syntax.equals(Lang.RDFJSON)) {
            Reader input = syntax.equals(Lang.RDFJSON) ? new FormFeeds(text) : text;
            RDFParserRegistry.getFactory(syntax)
                    .create(syntax, profile)
                    .read(input, null, null, out, RIOT.getContext());
        } else {
            turtleFamily(new Tokens(PeekReader.make(text), profile.complaints()), syntax, profile, out)
                    .parse();
        }
    }

    private static LangRIOT turtleFamily(Tokens tokens, Lang syntax, TermFactory profile, StreamRDF out) {
        if (syntax.equals(Lang.NTRIPLES)) {
            return new LangNTriples(tokens, profile, out);
        }
        if (syntax.equals(Lang.NQUADS)) {
            return new LangNQuads(tokens, profile, out);
        }
        profile.strictWhen(tokens::endedWithoutDot);
        return syntax.equals(Lang.TURTLE) ? new LangTurtle(tokens, profile, out) : new LangTriG(tokens, profile, out);
    }
}
