package org.kith.shell.input;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.UsageException;

/**
 * What follows a command: filters, and then perhaps a file.
 *
 * @param filters the words of each
 * @param file null for none
 */
public record Redirection(
        List<List<String>> filters, @Nullable UserFile file, boolean append) {
    /** Before one of these a bar needs no space in front of it. */
    public static final List<String> FILTERS = List.of("grep", "head", "tail", "wc");

    public static Redirection of(String text, Values values) {
        List<List<String>> filters = new ArrayList<>();
        String rest = text;
        while (rest.startsWith("|")) {
            int end = 1 + Words.end(rest.substring(1));
            List<String> words = Words.split(rest.substring(1, end), values);
            if (words.isEmpty()) {
                throw new UsageException("a filter must follow |; there are " + String.join(", ", FILTERS));
            }
            filters.add(words);
            rest = rest.substring(end);
        }
        if (rest.isEmpty()) {
            return new Redirection(filters, null, false);
        }
        boolean append = rest.startsWith(">>");
        String name = rest.substring(append ? 2 : 1);
        List<String> words = Words.split(name, values);
        if (words.size() != 1 || Words.end(name) < name.length()) {
            throw new UsageException("one file's name must follow >, at the end; to mean the sign itself, quote it");
        }
        return new Redirection(filters, new UserFile(words.get(0)), append);
    }

    public boolean isEmpty() {
        return filters.isEmpty() && file == null;
    }
}
