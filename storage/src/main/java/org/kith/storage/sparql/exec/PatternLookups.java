package org.kith.storage.sparql.exec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.QuadSource.Demand;
import org.kith.storage.sparql.source.QuadSource.GraphMatch;
import org.kith.storage.sparql.source.QuadSource.Match;
import org.kith.storage.sparql.source.Star;

/**
 * A query's only way to its source. It either sends the patterns it is given (a bind join), or fetches their common
 * template once and answers from that (a hash join). It fetches as soon as that costs no more than has been, and is
 * about to be, spent on sending; so it never pays more than about twice the better choice.
 *
 * <p>A query that goes through many named graphs asks much the same in each. There, what is spent in any graph counts
 * together, and a fetch is for all of them.
 */
public final class PatternLookups {
    // Costs, in rows fetched. A pattern needs its references read, and must be routed and sought, while rows that are
    // fetched together compress well. A call waits for round trips.
    private static final long PATTERN_COST = 24;
    private static final long CALL_COST = 500;

    /** The most that ordered lookups hold. What they hold changes the order, so this cannot depend on the heap. */
    private static final long ORDERED_BYTES = 8 << 20;

    private static final long STAR_BYTES = 64 << 20;

    /** In place of a scope's graphs: each named graph on its own. */
    private static final List<Node> EACH_NAMED = List.of(Node.ANY);

    /** Something that may be fetched: a template or, for {@link #EACH_NAMED}, also the patterns of one call. */
    private record Target(List<Node> graphs, List<Triple> patterns, PushedFilter pushed) {}

    private final PatternReader reader;
    private final QueryPatterns query;
    private final SmallPatterns small;
    private final StarCache stars;
    private final Limits limits;
    private final boolean ordered;
    private final Map<Target, Long> spent = new HashMap<>();
    private final Map<Target, MatchTable> fetched = new HashMap<>();
    private final Set<Target> tooLarge = new HashSet<>();
    private final Map<Target, List<Triple>> lastSent = new HashMap<>();
    private @Nullable Node firstNamedGraph;
    private long bytesFetched;

    public static PatternLookups of(QuadSource source, QueryPatterns query, Limits limits) {
        Statistics statistics = new Statistics(source, query.templates());
        return new PatternLookups(
                new PatternReader(source, statistics, limits.block()),
                query,
                new SmallPatterns(source, statistics, query, limits),
                limits,
                false);
    }

    /** @param ordered whether the same calls must give their matches in the same order, at any node */
    private PatternLookups(
            PatternReader reader, QueryPatterns query, SmallPatterns small, Limits limits, boolean ordered) {
        this.reader = reader;
        this.query = query;
        this.small = small;
        this.limits = limits;
        this.ordered = ordered;
        stars = new StarCache(
                reader.source(),
                limits.memory(),
                ordered ? ORDERED_BYTES : Math.min(STAR_BYTES, limits.memory().available() / 8));
    }

    /** New ordered lookups, whose choices depend only on the query, the data and their own calls. */
    PatternLookups freshAndOrdered() {
        return new PatternLookups(reader, query, small, limits, true);
    }

    boolean isOrdered() {
        return ordered;
    }

    List<Node> graphs() {
        return reader.statistics().graphs();
    }

    long estimate(Triple template) {
        return reader.statistics().estimate(template);
    }

    /** The matches in the scope's active graph, for distinct patterns that fill in the same wildcards of a template. */
    Iterator<Match> find(Scope scope, Triple template, List<Triple> patterns) {
        return find(scope, template, patterns, Integer.MAX_VALUE, PushedFilter.NONE);
    }

    /** As above, for a reader that will probably stop early, and needs no match that the pushed-down filter rejects. */
    Iterator<Match> find(Scope scope, Triple template, List<Triple> patterns, int wanted, PushedFilter pushed) {
        if (patterns.isEmpty()) {
            return Collections.emptyIterator();
        }
        Node graph = scope.graphs().size() == 1 ? scope.graphs().get(0) : null;
        MatchTable table = graph == null ? null : small.of(graph, template);
        if (graph != null && table != null) {
            return table.find(graph, patterns);
        }
        if (reader.statistics().isKnownEmpty(template)) {
            return Collections.emptyIterator();
        }
        var demand = new Demand(wanted, ordered, pushed, scope.memory());
        return graph == null
                ? fetchOrSend(scope, template, patterns, demand)
                : stars.find(graph, patterns, rest -> fetchOrSend(scope, template, rest, demand));
    }

    private Iterator<Match> fetchOrSend(Scope scope, Triple template, List<Triple> patterns, Demand demand) {
        boolean oneOfMany = isOneOfManyGraphs(scope);
        Target whole = new Target(oneOfMany ? EACH_NAMED : scope.graphs(), List.of(template), demand.pushed());
        if (isWorthFetching(whole, patterns.size())) {
            fetch(whole);
        }
        MatchTable table = fetched.get(whole);
        if (table == null && oneOfMany && !patterns.get(0).equals(template)) {
            Target these = new Target(EACH_NAMED, patterns, demand.pushed());
            if (patterns.equals(lastSent.put(whole, patterns))) {
                fetch(these);
            }
            table = fetched.get(these);
        }
        if (table != null) {
            return table.find(oneOfMany ? scope.graphs().get(0) : MatchTable.ITS_GRAPH, patterns);
        }
        spent.merge(
                whole,
                patterns.get(0).equals(template) ? Integer.MAX_VALUE : CALL_COST + PATTERN_COST * patterns.size(),
                Long::sum);
        return reader.in(scope.graphs(), patterns, demand);
    }

    private boolean isOneOfManyGraphs(Scope scope) {
        if (scope.graphs().size() != 1 || Quad.isDefaultGraph(scope.graphs().get(0))) {
            return false;
        }
        if (firstNamedGraph == null) {
            firstNamedGraph = scope.graphs().get(0);
        }
        return !firstNamedGraph.equals(scope.graphs().get(0));
    }

    private boolean isWorthFetching(Target whole, int patterns) {
        long before = spent.getOrDefault(whole, 0L);
        if ((before == 0 && patterns == 1) || tooLarge.contains(whole)) {
            return false;
        }
        long size = estimate(whole.patterns.get(0));
        return size <= before + PATTERN_COST * patterns && size <= room() / Footprint.TRIPLE;
    }

    private long room() {
        return ordered ? ORDERED_BYTES - bytesFetched : limits.memory().available() / 2;
    }

    /** Gives up if the matches do not fit in memory. Sending patterns needs none. */
    private void fetch(Target target) {
        if (fetched.containsKey(target) || tooLarge.contains(target)) {
            return;
        }
        long room = room();
        long bytes = 0;
        MatchTable table = new MatchTable();
        try (MemoryBudget reading = limits.memory().part()) {
            var demand = new Demand(Integer.MAX_VALUE, ordered, target.pushed, reading);
            Iterator<GraphMatch> matches = target.graphs.equals(EACH_NAMED)
                    ? reader.inNamedGraphs(target.patterns, demand)
                    : Rows.map(
                            reader.in(target.graphs, target.patterns, demand),
                            match -> new GraphMatch(MatchTable.ITS_GRAPH, match));
            while (matches.hasNext()) {
                GraphMatch found = matches.next();
                Triple triple = found.match().triple();
                bytes += Footprint.of(triple);
                if (bytes > room) {
                    tooLarge.add(target);
                    return;
                }
                reading.take(Footprint.of(triple));
                table.add(found.graph(), triple);
            }
        }
        limits.memory().take(bytes);
        bytesFetched += bytes;
        fetched.put(target, table);
    }

    /** The source's own {@linkplain QuadSource#count count}, unless fetching so few triples takes no longer. */
    Optional<Map<Node, Long>> count(Scope scope, boolean byPredicate) {
        return scope.graphs().size() != 1 || isOneOfManyGraphs(scope) || estimate(Triple.ANY) <= 2 * CALL_COST
                ? Optional.empty()
                : reader.source().count(scope.graphs().get(0), byPredicate);
    }

    /**
     * Has the subjects' owners match some patterns of a join together, ahead of the lookups for them. The query's other
     * patterns about the same variable, such as those of an OPTIONAL, come along. Returns subjects that cannot satisfy
     * the join.
     */
    Set<Node> fetchStars(Scope scope, List<TriplePattern> required, Set<Node> subjects) {
        if (scope.graphs().size() != 1 || isOneOfManyGraphs(scope)) {
            return Set.of();
        }
        Node graph = scope.graphs().get(0);
        List<Star.Arm> arms = new ArrayList<>();
        Set<Triple> taken = new HashSet<>();
        for (TriplePattern pattern : required) {
            Triple template = pattern.template();
            taken.add(template);
            if (!isBetterFetched(scope, template, pattern.pushed(), subjects.size())) {
                arms.add(new Star.Arm(template.getPredicate(), template.getObject(), pattern.pushed(), true));
            } else if (arms.isEmpty()) {
                // The join's next pattern costs no lookups, and may leave fewer subjects to ask about.
                return Set.of();
            }
        }
        for (Triple template : query.bySubject().get(required.get(0).pattern().getSubject())) {
            if (taken.add(template) && !isBetterFetched(scope, template, PushedFilter.NONE, subjects.size())) {
                arms.add(new Star.Arm(template.getPredicate(), template.getObject(), PushedFilter.NONE, false));
            }
        }
        return stars.fetch(
                graph, subjects, new Star(List.copyOf(arms.subList(0, Math.min(arms.size(), Star.MOST_ARMS)))));
    }

    /** Counts the star as spent on the template, if not. */
    private boolean isBetterFetched(Scope scope, Triple template, PushedFilter pushed, int subjects) {
        Target whole = new Target(scope.graphs(), List.of(template), pushed);
        if (estimate(template) == 0
                || small.of(scope.graphs().get(0), template) != null
                || fetched.containsKey(whole)
                || isWorthFetching(whole, subjects)) {
            return true;
        }
        spent.merge(whole, PATTERN_COST * subjects, Long::sum);
        return false;
    }
}
