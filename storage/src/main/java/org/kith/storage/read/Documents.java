package org.kith.storage.read;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;

/**
 * The quads of some files, all parsed before any is handed out, so that one bad file refuses the whole load. They wait
 * in temporary files, and memory does not grow with them. An interrupt gives a {@link CancellationException}.
 */
public final class Documents implements AutoCloseable {
    private final Spool spool;
    private final int files;
    private final List<String> warnings;
    private final Map<String, String> prefixes;
    private final Part whole;

    private Documents(Spool spool, int files, List<String> warnings, Map<String, String> prefixes) {
        this.spool = spool;
        this.files = files;
        this.warnings = warnings;
        this.prefixes = Collections.unmodifiableMap(prefixes);
        this.whole = spool.byFile(1).get(0);
    }

    /**
     * Reads files, pipes, folders and glob patterns.
     *
     * @param quadsSoFar is told now and then, on this thread, how many quads have been parsed, repeats included
     * @throws KithException with the file, line and cause of the first fault
     */
    public static Documents read(List<Path> files, ReadOptions options, LongConsumer quadsSoFar) {
        Warnings warnings = new Warnings();
        List<Path> found = FileFinder.find(files, warnings);
        Map<String, String> prefixes = new LinkedHashMap<>();
        Spool spool = new Spool(quadsSoFar);
        try {
            for (Path file : found) {
                try (Source source = Source.of(file)) {
                    Reading reading = Reading.of(source, options, spool);
                    warnings.addAll(reading.warnings());
                    reading.prefixes().forEach(prefixes::putIfAbsent);
                }
            }
            return new Documents(spool, found.size(), warnings.summary(), prefixes);
        } catch (RuntimeException | Error e) {
            spool.close();
            throw e;
        }
    }

    /** The number of distinct quads in all the files. */
    public long size() {
        return whole.size();
    }

    /** The number of files read. One that is named twice is read once. */
    public int files() {
        return files;
    }

    /** What was guessed or repaired: one line for each kind, with its first place and a count. */
    public List<String> warnings() {
        return warnings;
    }

    /** The files' namespaces by prefix. Where files disagree, the first stands. */
    public Map<String, String> prefixes() {
        return prefixes;
    }

    /** File i goes to part i mod {@code parts}, so a quad that two files state may be in two parts. */
    public List<Part> byFile(int parts) {
        return spool.byFile(parts);
    }

    /** A subject's quads go to the part that a fixed hash of the subject picks. */
    public List<Part> bySubject(int parts) {
        return spool.bySubject(parts);
    }

    public Part whole() {
        return whole;
    }

    @Override
    public void close() {
        spool.close();
    }
}
