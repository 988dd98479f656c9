package org.kith.shell.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A token of SPARQL, for highlighting and for substituting variables. */
record Lexeme(Kind kind, int start, String text) {
    enum Kind {
        COMMENT("#[^\\n]*+"),
        STRING("\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+(?:\"\"\")?|'''(?:[^'\\\\]++|\\\\.|'(?!''))*+(?:''')?"
                + "|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'"),
        IRI("<[^<>\"{}|^`\\s]*+>|[\\p{L}\\w.-]*+:(?:[\\p{L}\\w.:%-]++|\\\\.)*+"),
        /** The shell's {@code ${x}}, which is no SPARQL. */
        REFERENCE("\\$\\{" + Words.PATH + "}"),
        VARIABLE("[?$][\\p{L}\\w]++"),
        WORD("[\\p{L}\\w-]++");

        private final String pattern;

        Kind(String pattern) {
            this.pattern = pattern;
        }
    }

    private static final Pattern ANY = Pattern.compile(
            Arrays.stream(Kind.values())
                    .map(kind -> "(?<" + kind + ">" + kind.pattern + ")")
                    .collect(Collectors.joining("|")),
            Pattern.DOTALL);

    static List<Lexeme> in(String text) {
        List<Lexeme> found = new ArrayList<>();
        for (Matcher match = ANY.matcher(text); match.find(); ) {
            for (Kind kind : Kind.values()) {
                if (match.start(kind.name()) >= 0) {
                    found.add(new Lexeme(kind, match.start(), match.group()));
                }
            }
        }
        return found;
    }

    /** Puts in a term for each {@code ${x}} outside strings and comments. */
    static String substitute(String sparql, Values values) {
        if (!sparql.contains("${")) {
            return sparql;
        }
        var text = new StringBuilder();
        int done = 0;
        for (Lexeme lexeme : in(sparql)) {
            if (lexeme.kind == Kind.REFERENCE) {
                text.append(sparql, done, lexeme.start)
                        .append(values.term(lexeme.text.substring(2, lexeme.text.length() - 1)));
                done = lexeme.end();
            }
        }
        return text.append(sparql.substring(done)).toString();
    }

    int end() {
        return start + text.length();
    }
}
