package org.kith.storage.sparql.function;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_StrReplace;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.RegexEngine;
import org.jspecify.annotations.Nullable;
import org.kith.storage.cancel.Cancellation;

/**
 * REGEX and REPLACE that heed an interrupt and the time limit. A pattern can backtrack for years, and Jena's functions
 * cannot be stopped. So the search is first made on a text that can, and then left to them.
 */
public final class Regexes {
    private static final String MATCHES = "http://www.w3.org/2005/xpath-functions#matches";
    private static final String REPLACE = "http://www.w3.org/2005/xpath-functions#replace";

    /** Without repeats and groups there is nothing to go back to. */
    private static final Pattern PLAIN = Pattern.compile("[^*+?{(]{0,256}");

    private Regexes() {}

    /** A plain pattern between wildcards that may match nothing, which a search anywhere in the text does not need. */
    private static final Pattern PADDED = Pattern.compile("(?:\\.\\*)?([^*+?{(\\\\\\[]{1,256}?)(?:\\.\\*)?");

    /** {@code REGEX(?x, ".*word.*")} as {@code REGEX(?x, "word")}, which cannot backtrack; null for any other call. */
    private static @Nullable Expr unpadded(ExprFunction call, List<Expr> arguments) {
        Expr flags = Iterables.get(arguments, 2, null);
        if (!(call instanceof E_Regex)
                || !(arguments.get(1) instanceof NodeValue pattern && pattern.isString())
                // Under q the wildcards are plain text, and under x the space around them does not count.
                || (flags != null
                        && !(flags instanceof NodeValue known
                                && known.isString()
                                && known.getString().matches("[ims]*")))) {
            return null;
        }
        Matcher parts = PADDED.matcher(pattern.getString());
        return parts.matches() ? new E_Regex(arguments.get(0), NodeValue.makeString(parts.group(1)), flags) : null;
    }

    /** What takes the place of a call that may search for long; null for any other. */
    public static @Nullable Expr watched(ExprFunction call, List<Expr> arguments) {
        String iri = call instanceof E_Function named ? named.getFunctionIRI() : "";
        int count = arguments.size();
        if (count < 2
                || (arguments.get(1) instanceof NodeValue pattern
                        && pattern.isString()
                        && PLAIN.matcher(pattern.getString()).matches())) {
            return null;
        }
        Expr unpadded = unpadded(call, arguments);
        if (unpadded != null) {
            return unpadded;
        }
        if (call instanceof E_Regex || (iri.equals(MATCHES) && count <= 3)) {
            return new Matching(arguments);
        }
        return call instanceof E_StrReplace || (iri.equals(REPLACE) && (count == 3 || count == 4))
                ? new Replacing(arguments)
                : null;
    }

    private static final class Matching extends E_Regex {
        private final Search search = new Search(2);

        Matching(List<Expr> arguments) {
            super(arguments.get(0), arguments.get(1), Iterables.get(arguments, 2, null));
        }

        @Override
        public NodeValue eval(List<NodeValue> arguments) {
            search.matcher(arguments).ifPresent(Matcher::find);
            return super.eval(arguments);
        }

        @Override
        public Expr copy(ExprList arguments) {
            return new Matching(arguments.getList());
        }
    }

    private static final class Replacing extends E_StrReplace {
        private final Search search = new Search(3);

        Replacing(List<Expr> arguments) {
            super(arguments.get(0), arguments.get(1), arguments.get(2), Iterables.get(arguments, 3, null));
        }

        @Override
        public NodeValue eval(List<NodeValue> arguments) {
            search.matcher(arguments).ifPresent(matcher -> matcher.replaceAll(""));
            return super.eval(arguments);
        }

        @Override
        public Expr copy(ExprList arguments) {
            return new Replacing(arguments.getList());
        }
    }

    /** Keeps the last pattern, which is mostly the only one. */
    private static final class Search {
        private final int flagsAt;
        private List<String> source = List.of();
        private @Nullable Pattern pattern;

        Search(int flagsAt) {
            this.flagsAt = flagsAt;
        }

        /** Empty for arguments that Jena will refuse. */
        Optional<Matcher> matcher(List<NodeValue> arguments) {
            if (!arguments.stream().allMatch(NodeValue::isLiteral)) {
                return Optional.empty();
            }
            List<String> texts =
                    Lists.transform(arguments, value -> value.asNode().getLiteralLexicalForm());
            List<String> wanted = List.of(texts.get(1), flagsAt < texts.size() ? texts.get(flagsAt) : "");
            if (pattern == null || !wanted.equals(source)) {
                pattern = RegexEngine.makePattern("regex", wanted.get(0), wanted.get(1));
                source = wanted;
            }
            return Optional.of(pattern.matcher(new Watched(texts.get(0))));
        }
    }

    private static final class Watched implements CharSequence {
        private static final int READS_PER_CHECK = 1024;

        private final String text;
        private int reads;

        Watched(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++reads % READS_PER_CHECK == 0) {
                Cancellation.check();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
