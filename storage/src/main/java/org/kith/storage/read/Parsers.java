package org.kith.storage.read;

import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import com.google.common.base.Throwables;
import com.google.common.io.CharStreams;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.util.concurrent.CancellationException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.lang.LangTurtle;
import org.apache.jena.riot.protobuf.ProtobufRDF;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.riot.thrift.TRDF;
import org.apache.jena.riot.thrift.Thrift2StreamRDF;
import org.apache.jena.riot.thrift.wire.RDF_StreamRow;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.riot.tokens.TokenizerWrapper;
import org.apache.jena.sparql.util.Context;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;
import org.kith.overlay.KithException;

/** Runs Jena's parser for a syntax, so that it fetches nothing unasked and every fault in the file is a {@link Fault}. */
final class Parsers {
    private Parsers() {}

    static void parse(Source source, Lang syntax, Profile profile, Reading out) {
        try {
            if (syntax.equals(Lang.RDFTHRIFT) || syntax.equals(Lang.RDFPROTO)) {
                try (InputStream in = new BufferedInputStream(source.bytes())) {
                    binary(in, syntax, out);
                }
            } else {
                try (Reader text = new WatchedReader(source, syntax, profile, out)) {
                    text(text, source, syntax, profile, out);
                }
            }
        } catch (StackOverflowError e) {
            throw profile.fault("the data is nested too deeply");
        } catch (IOException | TException | RuntimeException e) {
            throw fault(e, profile);
        }
    }

    /** Parsers wrap what is thrown through them, so the first cause of our own is dug out again. */
    static RuntimeException fault(Exception thrown, Profile profile) {
        for (Throwable cause : Throwables.getCausalChain(thrown)) {
            if (cause instanceof Fault || cause instanceof KithException || cause instanceof CancellationException) {
                return (RuntimeException) cause;
            }
        }
        return thrown instanceof RiotParseException e
                ? new Fault(e.getOriginalMessage(), e.getLine(), e.getCol())
                : profile.fault(thrown.getMessage());
    }

    private static void text(Reader text, Source source, Lang syntax, Profile profile, Reading out) throws IOException {
        if (syntax.equals(Lang.RDFXML)) {
            RdfXml.parse(text, source.storedBytes(), profile, out);
        } else if (syntax.equals(Lang.JSONLD)) {
            jsonLd(text, profile, out);
        } else if (syntax.equals(Lang.TURTLE) || syntax.equals(Lang.TRIG)) {
            Tokens tokens = new Tokens(TokenizerText.create()
                    .source(text)
                    .errorHandler(profile.complaints())
                    .build());
            profile.strictWhen(tokens::endedWithoutDot);
            (syntax.equals(Lang.TURTLE) ? new LangTurtle(tokens, profile, out) : new LangTriG(tokens, profile, out))
                    .parse();
        } else {
            RDFParserRegistry.getFactory(syntax).create(syntax, profile).read(text, null, null, out, RIOT.getContext());
        }
    }

    private static void jsonLd(Reader text, Profile profile, Reading out) throws IOException {
        // The parser needs the whole document anyway, and would hide why reading it failed.
        String document = CharStreams.toString(text);
        JsonLdOptions options = new JsonLdOptions(out.contexts());
        // Otherwise a triple with a space in an IRI is dropped in silence.
        options.setUriValidation(UriValidationPolicy.SchemeOnly);
        Context context = Context.create().set(LangJSONLD11.JSONLD_OPTIONS, options);
        new LangJSONLD11(Lang.JSONLD, profile, profile.complaints())
                .read(new StringReader(document), profile.base(), null, out, context);
    }

    private static void binary(InputStream in, Lang syntax, Reading out) throws IOException, TException {
        if (syntax.equals(Lang.RDFPROTO)) {
            ProtobufRDF.inputStreamToStreamRDF(in, out);
            return;
        }
        // Jena's own loop takes an end in the middle of a row for the end of the file.
        TProtocol protocol = TRDF.protocol(in);
        Thrift2StreamRDF rows = new Thrift2StreamRDF(PrefixMapFactory.create(), out);
        for (in.mark(1); in.read() >= 0; in.mark(1)) {
            in.reset();
            RDF_StreamRow row = new RDF_StreamRow();
            row.read(protocol);
            TRDF.visit(row, rows);
        }
    }

    private static final class Tokens extends TokenizerWrapper {
        private boolean afterDot;

        Tokens(Tokenizer tokens) {
            super(tokens);
        }

        @Override
        public Token next() {
            Token token = super.next();
            afterDot = token.hasType(TokenType.DOT);
            return token;
        }

        boolean endedWithoutDot() {
            return !afterDot && !hasNext();
        }
    }
}
