package org.kith.shell.input;

import java.util.ArrayList;
import java.util.List;

/**
 * One thing to run.
 *
 * @param command the command as typed, without its SPARQL; {@code query} where SPARQL was typed alone
 * @param sparql the SPARQL, untouched, or nothing
 * @param line where it starts, counted from 1
 * @param unfinished whether its SPARQL broke off where more was due
 */
public record Statement(String command, String sparql, int line, boolean unfinished) {
    /** The command's name, known even when the rest cannot be read. */
    public String name() {
        return Words.first(command);
    }

    /** The command and its arguments, of which the SPARQL is the last. */
    public List<String> words() {
        List<String> words = new ArrayList<>(Words.split(command));
        if (!sparql.isBlank()) {
            words.addAll(List.of("--", sparql));
        }
        return words;
    }
}
