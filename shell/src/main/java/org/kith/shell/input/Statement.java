package org.kith.shell.input;

import java.util.ArrayList;
import java.util.List;

/**
 * One thing to run.
 *
 * @param variable the name before an equals sign, to which the result is bound, or nothing
 * @param command the command as typed, without its SPARQL; {@code query} where SPARQL was typed alone
 * @param sparql the SPARQL, untouched, or nothing
 * @param tail from the first of the shell's own {@code |} and {@code >} on, or nothing
 * @param typed all of it, as it was written
 * @param line where it starts, counted from 1
 * @param unfinished whether its SPARQL broke off where more was due
 */
public record Statement(
        String variable, String command, String sparql, String tail, String typed, int line, boolean unfinished) {
    /** The command's name, known even when the rest cannot be read. */
    public String name() {
        return Words.first(command);
    }

    /** The command and its arguments, of which the SPARQL is the last. */
    public List<String> words(Values values) {
        List<String> words = new ArrayList<>(Words.split(command, values));
        if (!sparql.isBlank()) {
            words.addAll(List.of("--", Lexeme.substitute(sparql, values)));
        }
        return words;
    }

    /** The shell's variables that the SPARQL spells as its own, probably by mistake. */
    public List<String> shadowed(Values values) {
        return Lexeme.in(sparql).stream()
                .filter(lexeme ->
                        lexeme.kind() == Lexeme.Kind.VARIABLE && lexeme.text().startsWith("$"))
                .map(lexeme -> lexeme.text().substring(1))
                .filter(values::isBound)
                .distinct()
                .toList();
    }
}
