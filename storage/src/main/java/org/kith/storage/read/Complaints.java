package org.kith.storage.read;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.jena.riot.system.ErrorHandler;
import org.jspecify.annotations.Nullable;

/** Sorts what a parser complains of into warnings and {@link Fault}s. */
final class Complaints implements ErrorHandler {
    private static final Pattern SPACE_IN_IRI = Pattern.compile("Bad character in IRI \\((?:space|tab)");

    // Jena's messages start with their kind, and go on to quote the input.
    private static final Pattern KIND = Pattern.compile("[A-Za-z ]*");

    private final Path file;
    private final Warnings warnings;
    private boolean sawSpaceInIri;
    private long linesBefore;

    Complaints(Path file, Warnings warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** Whether the file has an IRI that Jena alone would refuse, and that is to be repaired. */
    boolean sawSpaceInIri() {
        return sawSpaceInIri;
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
        warn(KIND.matcher(message).results().findFirst().orElseThrow().group(), new Fault(message, line, 0));
    }

    @Override
    public void error(@Nullable String message, long line, long column) {
        if (message != null && line > 0 && message.contains("LOADING_DOCUMENT_FAILED")) {
            throw new Fault("this is not valid JSON", line, column);
        }
        if (message == null || !SPACE_IN_IRI.matcher(message).lookingAt()) {
            throw new Fault(message, line, column);
        }
        sawSpaceInIri = true;
    }

    @Override
    public void fatal(String message, long line, long column) {
        throw new Fault(message, line, column);
    }
}
