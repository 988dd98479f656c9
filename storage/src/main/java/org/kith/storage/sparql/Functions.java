package org.kith.storage.sparql;

import java.util.regex.Pattern;
import org.apache.jena.sparql.function.FunctionFactory;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.jspecify.annotations.Nullable;

/** Jena's functions, without those that load classes or scripts by name, or reach outside the query. */
final class Functions extends FunctionRegistry {
    private static final Pattern REFUSED = Pattern.compile(
            "(?i:java):.*|http://jena\\.[\\w.]+/ARQ/(?:\\w+Function#.*|function#(?:.*\\..*|wait|print|context|eval|execTime|SystemVar))",
            Pattern.DOTALL);

    static boolean isRefused(String iri) {
        return REFUSED.matcher(iri).matches();
    }

    static boolean isKnown(String iri) {
        return find(iri) != null;
    }

    /** Checks again, because fn:apply names its function only when it runs. */
    @Override
    public @Nullable FunctionFactory get(String iri) {
        return find(iri);
    }

    private static @Nullable FunctionFactory find(String iri) {
        FunctionRegistry standard = FunctionRegistry.get();
        synchronized (standard) {
            return isRefused(iri) ? null : standard.get(iri);
        }
    }
}
