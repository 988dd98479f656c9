package org.kith.storage.sparql.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.storage.sparql.source.QuadSource;

/** What one query knows of its source before it reads triples: the graphs' names, and how many matches to expect. */
final class Statistics {
    private final QuadSource source;
    private final Set<Triple> templates;
    private final Supplier<List<Node>> graphs;
    private final Map<Triple, Long> estimates = new HashMap<>();

    /** The templates are all estimated in one call, when the first is needed. */
    Statistics(QuadSource source, Set<Triple> templates) {
        this.source = source;
        this.templates = templates;
        this.graphs = Suppliers.memoize(source::graphs);
    }

    List<Node> graphs() {
        return graphs.get();
    }

    long estimate(Triple template) {
        if (!estimates.containsKey(template)) {
            List<Triple> asked =
                    List.copyOf(Sets.difference(Sets.union(templates, Set.of(template)), estimates.keySet()));
            long[] answers = source.estimate(asked);
            for (int i = 0; i < answers.length; i++) {
                estimates.put(asked.get(i), answers[i]);
            }
        }
        return requireNonNull(estimates.get(template));
    }

    /** Asks nothing. */
    boolean isKnownEmpty(Triple template) {
        return Objects.equals(estimates.get(template), 0L);
    }
}
