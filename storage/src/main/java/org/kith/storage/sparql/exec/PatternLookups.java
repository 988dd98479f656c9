package org.kith.storage.sparql.exec;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.QuadSource.Match;

/**
 * A query's only way to its source. It either sends the patterns it is given (a bind join), or fetches their common
 * template once and answers from that (a hash join). It fetches as soon as that costs no more than has been, and is
 * about to be, spent on sending; so it never pays more than about twice the better choice.
 */
public final class PatternLookups {
    // Costs, in rows fetched. A pattern must be routed and sought, and a call waits for round trips.
    private static final long PATTERN_COST = 4;
    private static final long CALL_COST = 500;

    /** The most that ordered lookups fetch whole. Fetching changes the order, so this cannot depend on the heap. */
    private static final long ORDERED_FETCH_BYTES = 8 << 20;

    private record Target(List<Node> graphs, Triple template, PushedFilter pushed) {}

    private final QuadSource source;
    private final Statistics statistics;
    private final Limits limits;
    private final boolean ordered;
    private final Map<Target, Long> spent = new HashMap<>();
    private final Map<Target, Fetched> fetched = new HashMap<>();
    private final Set<Target> tooLarge = new HashSet<>();
    private long bytesFetched;

    /** @param ordered whether the same calls must give their matches in the same order, at any node */
    public PatternLookups(QuadSource source, Statistics statistics, Limits limits, boolean ordered) {
        this.source = source;
        this.statistics = statistics;
        this.limits = limits;
        this.ordered = ordered;
    }

    /** New ordered lookups, whose choices depend only on their own calls. */
    PatternLookups freshAndOrdered() {
        return new PatternLookups(source, statistics, limits, true);
    }

    boolean isOrdered() {
        return ordered;
    }

    List<Node> graphs() {
        return statistics.graphs();
    }

    long estimate(Triple template) {
        return statistics.estimate(template);
    }

    /** The matches in the scope's active graph, for distinct patterns that fill in the same wildcards of a template. */
    Iterator<Match> find(Scope scope, Triple template, List<Triple> patterns) {
        return find(scope, template, patterns, Integer.MAX_VALUE, PushedFilter.NONE);
    }

    /** As above, for a reader that will probably stop early, and needs no match that the pushed-down filter rejects. */
    Iterator<Match> find(Scope scope, Triple template, List<Triple> patterns, int wanted, PushedFilter pushed) {
        if (patterns.isEmpty() || statistics.isKnownEmpty(template)) {
            return Collections.emptyIterator();
        }
        Target target = new Target(scope.graphs(), template, pushed);
        if (!fetched.containsKey(target) && isWorthFetching(target, patterns)) {
            fetch(target);
        }
        Fetched local = fetched.get(target);
        if (local != null) {
            return local.find(patterns);
        }
        boolean whole = patterns.get(0).equals(template);
        spent.merge(target, whole ? Integer.MAX_VALUE : CALL_COST + PATTERN_COST * patterns.size(), Long::sum);
        return send(target, patterns, wanted, scope.memory());
    }

    private boolean isWorthFetching(Target target, List<Triple> patterns) {
        long before = spent.getOrDefault(target, 0L);
        if ((before == 0 && patterns.size() == 1) || tooLarge.contains(target)) {
            return false;
        }
        long size = estimate(target.template());
        return size <= before + PATTERN_COST * patterns.size() && size <= room() / Footprint.TRIPLE;
    }

    private long room() {
        return ordered ? ORDERED_FETCH_BYTES - bytesFetched : limits.memory().available() / 2;
    }

    /** Gives up if the matches do not fit in memory. Sending patterns needs none. */
    private void fetch(Target target) {
        long room = room();
        long bytes = 0;
        List<Triple> all = new ArrayList<>();
        try (MemoryBudget reading = limits.memory().part()) {
            Iterator<Match> matches = estimate(target.template()) == 0
                    ? Collections.emptyIterator()
                    : send(target, List.of(target.template()), Integer.MAX_VALUE, reading);
            while (matches.hasNext()) {
                Triple triple = matches.next().triple();
                bytes += Footprint.of(triple);
                if (bytes > room) {
                    tooLarge.add(target);
                    return;
                }
                reading.take(Footprint.of(triple));
                all.add(triple);
            }
        }
        limits.memory().take(bytes);
        bytesFetched += bytes;
        fetched.put(target, new Fetched(all));
    }

    private Iterator<Match> send(Target target, List<Triple> patterns, int wanted, MemoryBudget memory) {
        List<Node> in = target.graphs();
        var demand = new QuadSource.Demand(wanted, ordered, target.pushed(), memory);
        int[] possible = IntStream.range(0, patterns.size())
                .filter(i -> isPossible(patterns.get(i)))
                .toArray();
        Iterator<Match> matches = Rows.flatMap(
                Lists.partition(Ints.asList(possible), limits.block()).iterator(),
                batch -> Rows.flatMap(
                        in.iterator(),
                        graph -> Rows.map(
                                source.find(
                                        graph, batch.stream().map(patterns::get).toList(), demand),
                                match -> new Match(batch.get(match.pattern()), match.triple()))));
        return in.size() == 1 ? matches : Rows.distinct(matches, match -> match, Match::footprint, memory);
    }

    private static boolean isPossible(Triple pattern) {
        return !pattern.getSubject().isLiteral()
                && (pattern.getPredicate().isURI() || pattern.getPredicate().equals(Node.ANY));
    }

    /** All matches of a template, hashed on demand by whichever positions patterns fill in. */
    private static final class Fetched {
        private final List<Triple> triples;
        private final Map<List<Boolean>, ListMultimap<Triple, Triple>> tables = new HashMap<>();

        Fetched(List<Triple> triples) {
            this.triples = triples;
        }

        Iterator<Match> find(List<Triple> patterns) {
            Triple first = patterns.get(0);
            List<Boolean> open = Stream.of(first.getSubject(), first.getPredicate(), first.getObject())
                    .map(Node.ANY::equals)
                    .toList();
            ListMultimap<Triple, Triple> table = tables.computeIfAbsent(
                    open,
                    unused -> Multimaps.index(
                            triples,
                            triple -> Triple.create(
                                    open.get(0) ? Node.ANY : triple.getSubject(),
                                    open.get(1) ? Node.ANY : triple.getPredicate(),
                                    open.get(2) ? Node.ANY : triple.getObject())));
            return Rows.flatMap(
                    IntStream.range(0, patterns.size()).iterator(),
                    i -> Rows.map(table.get(patterns.get(i)).iterator(), triple -> new Match(i, triple)));
        }
    }
}
