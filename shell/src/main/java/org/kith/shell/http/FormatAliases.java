package org.kith.shell.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Python's SPARQLWrapper asks for RDF/XML by a short name that Fuseki would refuse. This gives Fuseki its own. */
final class FormatAliases extends HttpServletRequestWrapper {
    private static final Set<String> FORMAT_PARAMETERS = Set.of("format", "output", "results");

    FormatAliases(HttpServletRequest request) {
        super(request);
    }

    @Override
    public @Nullable String getParameter(String name) {
        String value = super.getParameter(name);
        return FORMAT_PARAMETERS.contains(name) && "rdf+xml".equals(value) ? "xml" : value;
    }
}
