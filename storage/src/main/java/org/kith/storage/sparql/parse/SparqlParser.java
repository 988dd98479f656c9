package org.kith.storage.sparql.parse;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.irix.IRIs;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.lang.SyntaxVarScope;
import org.apache.jena.sparql.lang.sparql_11.ParseException;
import org.apache.jena.sparql.lang.sparql_11.SPARQLParser11;
import org.apache.jena.sparql.lang.sparql_11.SPARQLParser11TokenManager;
import org.apache.jena.sparql.lang.sparql_11.Token;
import org.apache.jena.sparql.lang.sparql_11.TokenMgrError;
import org.apache.jena.sparql.modify.UpdateRequestSink;
import org.apache.jena.update.UpdateRequest;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.read.parse.Iris;

/** Jena's parser, in time that is linear in the text and heeds the time limit. */
public final class SparqlParser {
    static final int MAX_LENGTH = 16 << 20;

    /** Java reads a number in quadratic time, and cannot be stopped while it does. */
    private static final int MAX_DIGITS = 100_000;

    private static final long STACK_BYTES_PER_CHARACTER = 16;

    private interface Rule {
        void parse(SPARQLParser11 parser) throws ParseException;
    }

    private SparqlParser() {}

    public static Query parse(String text, PrefixMapping known) {
        Query query = new Query();
        query.getPrefixMapping().setNsPrefixes(known);
        query.setSyntax(Syntax.syntaxSPARQL_11);
        query.setBase(Iris.base(IRIs.getBaseStr()));
        query.setStrict(true);
        parse("the query", text, parser -> {
            parser.setQuery(query);
            parser.QueryUnit();
            SyntaxVarScope.check(query);
            query.ensureResultVars();
        });
        return query;
    }

    public static UpdateRequest parseUpdate(String text, PrefixMapping known) {
        UpdateRequest request = new UpdateRequest();
        request.getPrefixMapping().setNsPrefixes(known);
        request.setBase(Iris.base(IRIs.getBaseStr()));
        Supplier<UpdateRequest> work = TimeLimit.handedOver(() -> {
            parse("the update", text, parser -> {
                parser.setUpdate(request, new UpdateRequestSink(request));
                parser.UpdateUnit();
            });
            return request;
        });
        // The grammar recurses once for each triple of a list, so a few thousand would fill an ordinary stack.
        long stack = (1L << 20) + STACK_BYTES_PER_CHARACTER * Math.min(text.length(), MAX_LENGTH);
        List<Thread> started = new ArrayList<>();
        try {
            return Futures.get(CompletableFuture.supplyAsync(work, task -> {
                started.add(new Thread(null, task, "kith-parser", stack));
                started.get(0).start();
            }));
        } finally {
            started.forEach(Thread::interrupt);
        }
    }

    private static void parse(String what, String text, Rule rule) {
        if (text.length() > MAX_LENGTH) {
            throw new KithException(what + " is longer than the limit of " + MAX_LENGTH + " characters");
        }
        var stream = new CharacterStream(text);
        try {
            rule.parse(new Parser(stream));
        } catch (ParseException e) {
            throw new KithException(what + SyntaxErrors.describe(e, stream), e);
        } catch (TokenMgrError e) {
            throw new KithException(what + SyntaxErrors.describe(e, stream), e);
        } catch (QueryParseException e) {
            throw new KithException(what + SyntaxErrors.describe(e), e);
        } catch (IllegalArgumentException e) {
            throw new KithException(what + " is not valid: " + e.getMessage(), e);
        }
    }

    public static KithException tooDeep() {
        return new KithException(
                "the query is nested too deeply, or has a pattern or regular expression that is too long; split it up");
    }

    private static final class Parser extends SPARQLParser11 {
        Parser(CharacterStream stream) {
            super(new Tokenizer(stream));
        }

        @Override
        protected Node createLiteral(String text, @Nullable String language, @Nullable String datatype) {
            if (datatype != null
                    && text.length() > MAX_DIGITS
                    && datatype.startsWith(XSD.NS)
                    && CharMatcher.inRange('0', '9').countIn(text) > MAX_DIGITS
                    && !datatype.matches(".*(?i:string|binary|token|anyURI)")) {
                throw tooManyDigits(token);
            }
            return super.createLiteral(text, language, datatype);
        }
    }

    private static final class Tokenizer extends SPARQLParser11TokenManager {
        private static final Set<Integer> NUMBERS =
                Set.of(INTEGER, INTEGER_POSITIVE, INTEGER_NEGATIVE, DECIMAL, DECIMAL_POSITIVE, DECIMAL_NEGATIVE);

        Tokenizer(CharacterStream stream) {
            super(stream);
        }

        @Override
        public Token getNextToken() {
            Token token = super.getNextToken();
            Cancellation.check();
            if (token.image.length() > MAX_DIGITS && NUMBERS.contains(token.kind)) {
                throw tooManyDigits(token);
            }
            return token;
        }
    }

    private static QueryParseException tooManyDigits(Token token) {
        return new QueryParseException(
                "a number may have " + MAX_DIGITS + " digits at most", token.beginLine, token.beginColumn);
    }
}
