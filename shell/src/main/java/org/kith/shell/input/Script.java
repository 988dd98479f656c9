package org.kith.shell.input;

import java.io.BufferedReader;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts text into statements. A command takes one line. SPARQL ends where it is complete and the next line does not
 * continue it, or at a semicolon. Lines are read no earlier than needed, so a program can hold a dialogue over a pipe.
 */
public final class Script {
    /** A command that takes SPARQL, with its flags. All of them but --union take a value. */
    private static final Pattern QUERY = Pattern.compile(
            "\\h*(query|explain)(\\h+--union|\\h+(?!--union)--?\\w[\\w-]*(=|\\h+)(\"[^\"]*\"|'[^']*'|\\H+))*(\\h+|$)");

    private static final Pattern NEEDS_NO_SPARQL = Pattern.compile("\\h(-f|--file|-h|--help)");

    /** The keyword, which shares its spelling with a command. */
    private static final Pattern WHERE_CLAUSE = Pattern.compile("\\h*where\\h*([{#]|$)");

    private static final Pattern BINDING = Pattern.compile("^\\h*(" + Words.NAME + ")\\h*=\\h*");

    private final Iterator<String> lines;
    private final Set<String> commands;

    /** Lines that were read to see whether they continue a query, and did not. */
    private final Deque<String> ahead = new ArrayDeque<>();

    private int line;

    /** @param commands the names that end even unfinished SPARQL, so that a lost brace costs only its own query */
    public Script(Reader text, Set<String> commands) {
        this.lines = new BufferedReader(text).lines().iterator();
        this.commands = commands;
    }

    public Optional<Statement> next() {
        while (hasLine()) {
            String first = takeLine();
            if (!Words.isBlankOrComment(first)) {
                return Optional.of(statement(first));
            }
        }
        return Optional.empty();
    }

    /** The line without any {@code x =} in front. */
    static String unbound(String line) {
        return BINDING.matcher(line).replaceFirst("");
    }

    private Statement statement(String typed) {
        Matcher binding = BINDING.matcher(typed);
        String variable = binding.lookingAt() ? binding.group(1) : "";
        String first = unbound(typed);
        if (SparqlOutline.starts(first)) {
            return sparql(variable, "query", first, typed);
        }
        Matcher query = QUERY.matcher(first);
        if (query.lookingAt()) {
            String rest = first.substring(query.end());
            boolean followsBelow = Words.isBlankOrComment(rest)
                    && !NEEDS_NO_SPARQL.matcher(query.group()).find();
            if (followsBelow || SparqlOutline.starts(rest)) {
                return sparql(variable, query.group(), rest, typed);
            }
        }
        int end = Words.end(first);
        return new Statement(variable, first.substring(0, end), "", first.substring(end), typed, line, false);
    }

    private Statement sparql(String variable, String command, String first, String firstTyped) {
        int start = line;
        var outline = new SparqlOutline();
        var text = new StringJoiner("\n");
        var typed = new StringJoiner("\n").add(firstTyped);
        String current = first;
        while (true) {
            outline.add(current);
            int end = outline.tail() >= 0 ? outline.tail() : outline.terminator();
            text.add(end >= 0 ? current.substring(0, end) : current);
            if (end >= 0 || !goesOn(outline)) {
                String tail = outline.tail() >= 0 ? current.substring(end) : "";
                return new Statement(
                        variable,
                        command,
                        text.toString(),
                        tail,
                        typed.toString(),
                        start,
                        end < 0 && !outline.isComplete());
            }
            current = takeLine();
            typed.add(current);
        }
    }

    private boolean goesOn(SparqlOutline outline) {
        if (outline.isInString()) {
            return hasLine();
        }
        while (ahead.isEmpty() || Words.isBlankOrComment(ahead.getLast())) {
            if (!lines.hasNext()) {
                return false;
            }
            ahead.add(lines.next());
        }
        String next = ahead.getLast();
        if (commands.contains(Words.first(next)) && !WHERE_CLAUSE.matcher(next).lookingAt()) {
            return false;
        }
        if (!outline.isNested() && BINDING.matcher(next).lookingAt()) {
            return false;
        }
        return outline.isComplete() ? SparqlOutline.continues(next) : !outline.isCutOffBy(next);
    }

    private boolean hasLine() {
        return !ahead.isEmpty() || lines.hasNext();
    }

    private String takeLine() {
        line++;
        return ahead.isEmpty() ? lines.next() : ahead.remove();
    }
}
