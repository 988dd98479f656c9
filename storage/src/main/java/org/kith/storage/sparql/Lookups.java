package org.kith.storage.sparql;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.storage.sparql.QuadSource.Match;

/**
 * A query's only way to its source. It either sends the patterns it is given (a bind join), or fetches their common
 * template once and answers from that (a hash join). It fetches as soon as that costs no more than has been, and is
 * about to be, spent on sending; so it never pays more than about twice the better choice.
 */
final class Lookups {
    // Costs, in rows fetched. A pattern must be routed and sought, and a call waits for round trips.
    private static final long PATTERN_COST = 4;
    private static final long CALL_COST = 500;

    private record Target(List<Node> graphs, Triple template, Sieve sieve) {}

    private final QuadSource source;
    private final Set<Triple> templates;
    private final Limits limits;
    private final Supplier<List<Node>> graphs;
    private final Map<Triple, Long> estimates = new HashMap<>();
    private final Map<Target, Long> spent = new HashMap<>();
    private final Map<Target, Fetched> fetched = new HashMap<>();
    private long rowsFetched;

    /** The templates are all estimated in one call, when the first is needed. */
    Lookups(QuadSource source, Set<Triple> templates, Limits limits) {
        this.source = source;
        this.templates = templates;
        this.limits = limits;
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

    /** The matches in the merge of the graphs, for distinct patterns that fill in the same wildcards of a template. */
    Iterator<Match> find(List<Node> in, Triple template, List<Triple> patterns) {
        return find(in, template, patterns, Integer.MAX_VALUE, Sieve.NONE);
    }

    /** The same, for a reader that is likely to stop after so many matches, and needs none that the sieve stops. */
    Iterator<Match> find(List<Node> in, Triple template, List<Triple> patterns, int wanted, Sieve sieve) {
        if (patterns.isEmpty() || Objects.equals(estimates.get(template), 0L)) {
            return Collections.emptyIterator();
        }
        Target target = new Target(in, template, sieve);
        if (!fetched.containsKey(target) && isWorthFetching(target, patterns)) {
            List<Triple> all = estimate(template) == 0
                    ? List.of()
                    : limits.hold(Rows.map(send(target, List.of(template), Integer.MAX_VALUE), Match::triple));
            rowsFetched += all.size();
            fetched.put(target, new Fetched(all));
        }
        Fetched local = fetched.get(target);
        if (local != null) {
            return local.find(patterns);
        }
        boolean whole = patterns.get(0).equals(template);
        spent.merge(target, whole ? Integer.MAX_VALUE : CALL_COST + PATTERN_COST * patterns.size(), Long::sum);
        return send(target, patterns, wanted);
    }

    private boolean isWorthFetching(Target target, List<Triple> patterns) {
        long before = spent.getOrDefault(target, 0L);
        if (before == 0 && patterns.size() == 1) {
            return false;
        }
        long size = estimate(target.template());
        return size <= before + PATTERN_COST * patterns.size() && size <= limits.rows() / 2 - rowsFetched;
    }

    private Iterator<Match> send(Target target, List<Triple> patterns, int wanted) {
        List<Node> in = target.graphs();
        int[] possible = IntStream.range(0, patterns.size())
                .filter(i -> isPossible(patterns.get(i)))
                .toArray();
        Iterator<Match> matches = Rows.flatMap(
                Lists.partition(Ints.asList(possible), limits.block()).iterator(),
                batch -> Rows.flatMap(
                        in.iterator(),
                        graph -> Rows.map(
                                source.find(
                                        graph, batch.stream().map(patterns::get).toList(), wanted, target.sieve()),
                                match -> new Match(batch.get(match.pattern()), match.triple()))));
        return in.size() == 1 ? matches : Rows.distinct(matches, match -> match, limits);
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
