package org.kith.shell.format;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.shell.output.Text;
import org.kith.storage.cancel.Cancellation;

/** Writes rows as the CSV and TSV of SPARQL 1.1, except that no spreadsheet takes a cell for a formula. */
public final class CsvWriter {
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\p{Z}]*[=+\\-@＝＋－＠]");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    /** Spreadsheets in many countries cut at semicolons. */
    private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf("\",;\t\r\n");

    private final TurtleTerms turtle = new TurtleTerms();
    private final Losses losses;

    private CsvWriter(Losses losses) {
        this.losses = losses;
    }

    /** Writes CSV or else TSV, and returns the number of rows. */
    public static long write(Format format, List<Var> variables, Iterator<Binding> rows, Losses losses, Writer out)
            throws IOException {
        var sheets = new CsvWriter(losses);
        boolean csv = format == Format.CSV;
        String mark = csv ? "" : "?";
        String between = csv ? "," : "\t";
        String end = csv ? "\r\n" : "\n";
        Function<Node, String> cell = csv ? sheets::csv : sheets::tsv;

        out.write(String.join(between, Lists.transform(variables, variable -> mark + variable.getVarName())) + end);
        long count = 0;
        for (; rows.hasNext(); count++) {
            Binding row = losses.writable(rows.next());
            Cancellation.check();
            var line = new StringJoiner(between, "", end);
            variables.forEach(variable -> line.add(row.contains(variable) ? cell.apply(row.get(variable)) : ""));
            out.write(line.toString());
        }
        return count;
    }

    private String csv(Node term) {
        String text =
                term.isURI() ? term.getURI() : term.isLiteral() ? term.getLiteralLexicalForm() : turtle.spell(term);
        boolean number = term.isLiteral()
                && NUMBER.matcher(text).matches()
                && term.getLiteral().isWellFormed()
                && term.getLiteralValue() instanceof Number;
        if (!number && FORMULA.matcher(text).lookingAt()) {
            losses.note(term, "it got a ' in front, so that no spreadsheet takes it for a formula; TSV is exact");
        }
        return guarded(text, number);
    }

    /** A row of any command's table, with its cells as they are shown. */
    public static String line(List<String> cells, char between) {
        List<String> safe = Lists.transform(
                cells, cell -> guarded(cell, NUMBER.matcher(cell).matches()));
        return Joiner.on(between).join(safe) + (between == ',' ? "\r\n" : "\n");
    }

    private static String guarded(String text, boolean number) {
        String safe = !number && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matchesAnyOf(safe) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }

    /** A spreadsheet drops the quotes around a literal. Its first character as an escape still reads back exactly. */
    private String tsv(Node term) {
        String text = Text.escapeControls(turtle.spell(term));
        return text.startsWith("\"") && FORMULA.matcher(text.substring(1)).lookingAt()
                ? String.format("\"\\u%04X", (int) text.charAt(1)) + text.substring(2)
                : text;
    }
}
