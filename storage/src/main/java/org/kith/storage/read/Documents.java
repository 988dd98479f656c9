package org.kith.storage.read;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.storage.read.parse.RemoteContexts;
import org.kith.storage.read.spool.Spool;
import org.kith.storage.term.Terms;

/**
 * The quads of some files, all parsed before any is handed out, so that one bad file refuses the whole load. They wait
 * in temporary files, and memory does not grow with them. An interrupt gives a {@link CancellationException}.
 */
public final class Documents implements AutoCloseable {
    /** The name that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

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
        this.whole = spool.whole();
    }

    /**
     * Reads files, pipes, folders, archives and glob patterns.
     *
     * @param quadsSoFar is told now and then, on this thread, how many quads have been parsed, repeats included
     * @throws KithException with the file, line and cause of the first fault
     */
    public static Documents read(List<Path> files, ReadOptions options, LongConsumer quadsSoFar) {
        return read(files, System.in, options, quadsSoFar);
    }

    /** The same, with the stream that {@link #STANDARD_INPUT} stands for. */
    public static Documents read(List<Path> files, InputStream input, ReadOptions options, LongConsumer quadsSoFar) {
        var contexts = new RemoteContexts(options.fetchContexts());
        Warnings warnings = new Warnings();
        List<FileFinder.Found> found = FileFinder.find(files, warnings);
        Map<String, String> prefixes = new LinkedHashMap<>();
        Spool spool = new Spool(quadsSoFar);
        Unpacker unpacker = new Unpacker(warnings, source -> {
            ReadAttempt reading = ReadAttempt.of(source, options, contexts, spool);
            warnings.addAll(reading.warnings());
            reading.prefixes().forEach(prefixes::putIfAbsent);
        });
        try {
            for (FileFinder.Found file : found) {
                try (Source source = file.path().equals(STANDARD_INPUT)
                        ? Source.of(Path.of("standard input"), input)
                        : Source.of(file.path())) {
                    unpacker.read(source, file.named());
                }
            }
            if (unpacker.files() == 0 && !found.isEmpty()) {
                throw new KithException(files.get(0) + ": the folder and the archives in it hold no RDF files");
            }
            return new Documents(spool, unpacker.files(), warnings.summary(), prefixes);
        } catch (RuntimeException | Error e) {
            spool.close();
            throw e;
        }
    }

    /** Takes in the quads of files that another process has parsed, with what it says of them. They form one file. */
    public static Documents of(Iterator<Quad> quads, int files, List<String> warnings, Map<String, String> prefixes) {
        Spool spool = new Spool(count -> {});
        try {
            quads.forEachRemaining(quad -> {
                if (!Terms.isResource(quad.getGraph())
                        || !Terms.isResource(quad.getSubject())
                        || !quad.getPredicate().isURI()) {
                    throw new KithException("a quad that came in is not valid RDF; nothing was loaded");
                }
                if (!Terms.fits(quad)) {
                    throw new KithException(Terms.TOO_LARGE + "; nothing was loaded");
                }
                spool.add(
                        Terms.encode(quad.getGraph()),
                        Terms.encode(quad.getSubject()),
                        Terms.encode(quad.getPredicate()),
                        Terms.encode(quad.getObject()));
            });
            spool.keep();
            return new Documents(spool, files, warnings, prefixes);
        } catch (RuntimeException | Error e) {
            spool.close();
            throw e;
        }
    }

    /** The number of distinct quads in all the files. */
    public long size() {
        return whole.size();
    }

    /** The length of the encoded terms of all distinct quads. */
    @Internal
    public long termBytes() {
        return spool.termBytes();
    }

    /** The number of files read, counting those in an archive. One that is named twice is read once. */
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
    @Internal
    public List<Part> byFile(int parts) {
        return spool.byFile(parts);
    }

    /** A subject's quads go to the part that a fixed hash of the subject picks. */
    @Internal
    public List<Part> bySubject(int parts) {
        return spool.bySubject(parts);
    }

    /** A subject's quads go to the part that the function picks. */
    @Internal
    public List<Part> bySubject(int parts, ToIntFunction<Node> partOf) {
        return spool.bySubject(parts, partOf);
    }

    public Part whole() {
        return whole;
    }

    @Override
    public void close() {
        spool.close();
    }
}
