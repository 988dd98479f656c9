package org.kith.storage.read;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.jena.riot.system.ErrorHandler;
import org.jspecify.annotations.Nullable;

/** Sorts what a parser complains of into warnings and {@link Fault}s. */
final class Complaints implements ErrorHandler {
    /** What only Turtle's tokenizer minds. {@link TermChecks} judges the same for every syntax. */
    private static final Pattern ABOUT_A_TERM =
            Pattern.compile("Bad character in IRI \\((?:space|tab)|Illegal character in IRI|Unicode non-character");

    private static final Pattern SURROGATE = Pattern.compile("(?:Bad|Bad unpaired|Lone) surrogate");

    // Jena's messages start with their kind, and go on to quote the input.
    private static final Pattern KIND = Pattern.compile("[A-Za-z ]*");

    private final Path file;
    private final Warnings warnings;
    private long linesBefore;

    Complaints(Path file, Warnings warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** For a parser that is given one line at a time, and so counts each as the first. */
    void linesBefore(long count) {
        linesBefore = count;
    }

    void warn(String kind, Fault doubt) {
        warnings.add(kind, new Fault(doubt.getMessage(), linesBefore + doubt.line(), 0).describe(file));
    }

    @Override
    public void warning(String message, long line, long column) {
        if (!ABOUT_A_TERM.matcher(message).lookingAt()) {
            warn(KIND.matcher(message).results().findFirst().orElseThrow().group(), new Fault(message, line, 0));
        }
    }

    @Override
    public void error(@Nullable String message, long line, long column) {
        if (message == null || !ABOUT_A_TERM.matcher(message).lookingAt()) {
            throw new Fault(message, line, column);
        }
    }

    @Override
    public void fatal(@Nullable String message, long line, long column) {
        throw message != null && SURROGATE.matcher(message).lookingAt()
                ? Fault.halfSurrogatePair(line, column)
                : new Fault(message, line, column);
    }
}
