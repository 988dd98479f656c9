package org.kith.storage.sparql.source;

import com.google.common.base.Suppliers;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.Internal;
import org.kith.storage.sparql.row.Rows;

/**
 * A source together with what follows from it under RDFS. Nothing inferred is stored, so nothing can go stale: each
 * call becomes one call for the patterns' premises, and the consequences are drawn from what that finds.
 */
@Internal
public final class RdfsSource implements QuadSource {
    /** Beyond so many premises about one term, it is cheaper to ask for all its triples. */
    private static final int MOST_PREMISES = 3;

    private final QuadSource source;
    private final Supplier<RdfsSchema> schema;

    /** For one query. The schema is read when it is first needed. */
    public RdfsSource(QuadSource source) {
        this.source = source;
        schema = Suppliers.memoize(() -> new RdfsSchema(source));
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        ListMultimap<Triple, Integer> askers = askers(patterns, schema.get()::premises);
        List<Triple> premises = List.copyOf(askers.keySet());
        long[] counts = source.estimate(premises);
        long[] sums = new long[patterns.size()];
        for (int i = 0; i < counts.length; i++) {
            for (int asker : askers.get(premises.get(i))) {
                sums[asker] += counts[i];
            }
        }
        return sums;
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
        return Rows.map(
                infer(
                        patterns,
                        demand,
                        premises -> Rows.map(
                                source.find(graph, premises, demand.unfiltered()),
                                match -> new GraphMatch(graph, match))),
                GraphMatch::match);
    }

    @Override
    public Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand) {
        return infer(patterns, demand, premises -> source.findInNamedGraphs(premises, demand.unfiltered()));
    }

    private Iterator<GraphMatch> infer(
            List<Triple> patterns, Demand demand, Function<List<Triple>, Iterator<GraphMatch>> finder) {
        ListMultimap<Triple, Integer> askers = askers(patterns, this::fewPremises);
        List<Triple> premises = List.copyOf(askers.keySet());
        Iterator<GraphMatch> matches = Rows.flatMap(finder.apply(premises), found -> {
            List<GraphMatch> following = new ArrayList<>();
            List<Integer> asking = askers.get(premises.get(found.match().pattern()));
            for (Triple triple : schema.get().consequences(found.match().triple())) {
                for (int asker : asking) {
                    if (triple.getPredicate().isURI() && covers(patterns.get(asker), triple)) {
                        following.add(new GraphMatch(found.graph(), new Match(asker, triple)));
                    }
                }
            }
            return following.iterator();
        });
        return Rows.distinct(matches, match -> match, found -> found.match().footprint(), demand.memory());
    }

    @Override
    public List<Node> graphs() {
        return source.graphs();
    }

    /** For each premise, the positions of the patterns that need it. */
    private static ListMultimap<Triple, Integer> askers(List<Triple> patterns, Function<Triple, Set<Triple>> premises) {
        ListMultimap<Triple, Integer> askers =
                MultimapBuilder.linkedHashKeys().arrayListValues(1).build();
        for (int i = 0; i < patterns.size(); i++) {
            for (Triple premise : premises.apply(patterns.get(i))) {
                askers.put(premise, i);
            }
        }
        return askers;
    }

    private Set<Triple> fewPremises(Triple pattern) {
        if (pattern.equals(Triple.ANY)) {
            return Set.of(pattern);
        }
        Set<Triple> premises = schema.get().premises(pattern);
        Node subject = pattern.getSubject();
        if (subject.isConcrete()) {
            for (Triple wide :
                    List.of(Triple.create(subject, Node.ANY, Node.ANY), Triple.create(Node.ANY, Node.ANY, subject))) {
                if (premises.stream().filter(premise -> covers(wide, premise)).count() > MOST_PREMISES) {
                    premises.removeIf(premise -> covers(wide, premise));
                    premises.add(wide);
                }
            }
        }
        return premises;
    }

    private static boolean covers(Triple pattern, Triple triple) {
        return covers(pattern.getSubject(), triple.getSubject())
                && covers(pattern.getPredicate(), triple.getPredicate())
                && covers(pattern.getObject(), triple.getObject());
    }

    private static boolean covers(Node pattern, Node term) {
        return pattern.equals(Node.ANY) || pattern.equals(term);
    }
}
