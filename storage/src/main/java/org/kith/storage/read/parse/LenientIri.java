package org.kith.storage.read.parse;

import com.google.common.base.Suppliers;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.jena.iri.IRI;
import org.apache.jena.irix.IRIx;
import org.apache.jena.irix.SetupJenaIRI;
import org.jspecify.annotations.Nullable;

/**
 * An absolute IRI that serves as a base. Jena's own kind throws on an imperfect IRI, and takes {@code ..} out of
 * absolute ones, which would make them other terms than in N-Triples.
 */
final class LenientIri extends IRIx {
    /** As in {@code 12:30}, which Jena would take for a scheme and a path. */
    private static final Pattern COLON_IN_FIRST_SEGMENT = Pattern.compile("[^/?#:]*+:");

    private final Supplier<IRI> parsed;
    private final Runnable onUse;

    LenientIri(String iri) {
        this(iri, () -> {});
    }

    /** @param onUse runs whenever a relative reference is resolved against this base */
    LenientIri(String iri, Runnable onUse) {
        super(iri);
        this.onUse = onUse;
        parsed = Suppliers.memoize(() -> SetupJenaIRI.iriFactory().create(Iris.SPACE.trimFrom(iri)));
    }

    /** Spaces around the reference stay around the result, so that they are repaired and reported like any others. */
    @Override
    public IRIx resolve(String written) {
        String reference = Iris.SPACE.trimFrom(written);
        if (Iris.hasScheme(reference)) {
            return new LenientIri(written);
        }
        onUse.run();
        int start = written.indexOf(reference);
        IRI resolved = parsed.get()
                .resolve(COLON_IN_FIRST_SEGMENT.matcher(reference).lookingAt() ? "./" + reference : reference);
        return new LenientIri(written.substring(0, start) + resolved + written.substring(start + reference.length()));
    }

    @Override
    public IRIx resolve(IRIx other) {
        return resolve(other.str());
    }

    @Override
    public boolean isAbsolute() {
        return parsed.get().isAbsolute();
    }

    @Override
    public boolean isRelative() {
        return false;
    }

    @Override
    public boolean isReference() {
        return true;
    }

    @Override
    public boolean hasScheme(String scheme) {
        return scheme.equalsIgnoreCase(scheme());
    }

    @Override
    public String scheme() {
        return parsed.get().getScheme();
    }

    @Override
    public IRIx normalize() {
        return this;
    }

    @Override
    public @Nullable IRIx relativize(IRIx other) {
        return null;
    }

    @Override
    public boolean hasViolations() {
        return false;
    }

    @Override
    public void handleViolations(BiConsumer<Boolean, String> handler) {}

    @Override
    public Object getImpl() {
        return parsed.get();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LenientIri iri && str().equals(iri.str());
    }

    @Override
    public int hashCode() {
        return str().hashCode();
    }
}
