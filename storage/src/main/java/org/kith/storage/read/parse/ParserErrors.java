package org.kith.storage.read.parse;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.jena.riot.system.ErrorHandler;
import org.jspecify.annotations.Nullable;
import org.kith.storage.read.Warnings;

/** Sorts what a parser complains of into warnings and {@link SyntaxFault}s. */
public final class ParserErrors implements ErrorHandler {
    /** Complaints that only Turtle's tokenizer makes. {@link TermChecks} checks the same for every syntax. */
    private static final Pattern ABOUT_A_TERM =
            Pattern.compile("Bad character in IRI \\((?:space|tab)|Illegal character in IRI|Unicode non-character");

    private static final Pattern SURROGATE = Pattern.compile("(?:Bad|Bad unpaired|Lone) surrogate");

    // Jena's messages start with their kind, and go on to quote the input.
    private static final Pattern KIND = Pattern.compile("[A-Za-z ]*");

    private final Path file;
    private final Warnings warnings;
    private long linesBefore;

    public ParserErrors(Path file, Warnings warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** For a parser that is given one line at a time, and so counts each as the first. */
    void linesBefore(long count) {
        linesBefore = count;
    }

    void warn(String kind, SyntaxFault doubt) {
        warnings.add(kind, new SyntaxFault(doubt.getMessage(), linesBefore + doubt.line(), 0).describe(file));
    }

    @Override
    public void warning(String message, long line, long column) {
        if (!ABOUT_A_TERM.matcher(message).lookingAt()) {
            warn(KIND.matcher(message).results().findFirst().orElseThrow().group(), new SyntaxFault(message, line, 0));
        }
    }

    @Override
    public void error(@Nullable String message, long line, long column) {
        if (message == null || !ABOUT_A_TERM.matcher(message).lookingAt()) {
            throw new SyntaxFault(message, line, column);
        }
    }

    @Override
    public void fatal(@Nullable String message, long line, long column) {
        throw message != null && SURROGATE.matcher(message).lookingAt()
                ? SyntaxFault.halfSurrogatePair(line, column)
                : new SyntaxFault(message, line, column);
    }
}
