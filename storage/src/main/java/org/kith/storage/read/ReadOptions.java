package org.kith.storage.read;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.read.parse.Iris;

/**
 * How files are read.
 *
 * @param base what relative IRIs are resolved against, in place of each file's own IRI
 * @param graph the named graph for triples that name none, in place of the default graph
 * @param skipBadLines whether a bad line of N-Triples or N-Quads is left out with a warning, rather than refused
 * @param fetchContexts whether a remote JSON-LD context is fetched, rather than refused
 */
public record ReadOptions(@Nullable String base, @Nullable String graph, boolean skipBadLines, boolean fetchContexts) {
    public static final ReadOptions DEFAULT = new ReadOptions(null, null, false, false);

    public ReadOptions {
        base = absolute("--base", base);
        graph = absolute("--graph", graph);
    }

    private static @Nullable String absolute(String flag, @Nullable String typed) {
        if (typed == null) {
            return null;
        }
        String iri = typed.startsWith("<") && typed.endsWith(">") ? typed.substring(1, typed.length() - 1) : typed;
        if (!Iris.hasScheme(iri) || !Iris.repair(iri).equals(iri)) {
            throw new KithException(
                    flag + " " + typed + ": is not an absolute IRI; give one such as http://example.org/data/");
        }
        return iri;
    }
}
