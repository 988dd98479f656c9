package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Match;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Peer;
import org.kith.storage.index.Lookup.Errand;
import org.kith.storage.index.References.Use;
import org.kith.storage.sparql.QuadSource;
import org.kith.storage.term.Terms;

/**
 * The whole index as one query sees it (small-world paper, section 4.3): a pattern's terms lead to their references,
 * and those to the domains in which to match it. For one thread, outside the nodes.
 */
public final class IndexView implements QuadSource {
    private final Inquiry inquiry;
    private final Set<Domain> scope;
    private final boolean union;
    private final long publisher;
    private final Trace trace = new Trace();

    IndexView(Inquiry inquiry, Set<Domain> scope, boolean union, long publisher) {
        this.inquiry = inquiry;
        this.scope = scope;
        this.union = union;
        this.publisher = publisher;
    }

    /** What has been asked of the index so far, in order. */
    public List<Step> steps() {
        return trace.steps();
    }

    /** The references of the terms that the steps so far had as constants. Costs nothing. */
    public Map<Node, List<Reference>> followed() {
        return Maps.toMap(trace.constants(), term -> references(term, inquiry.references(term)));
    }

    /** Why what has been read so far may lack something. Empty when it is complete. */
    public List<String> gaps() {
        return Stream.concat(inquiry.gaps().stream(), inquiry.keptLocal().gap().stream())
                .toList();
    }

    /** The same, for a reader that wants only what is published. */
    public List<String> failures() {
        return inquiry.gaps();
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        Trace.Entry step = trace.estimate(patterns);
        inquiry.readReferences(patterns, step);
        considerKeptLocal(patterns, step);
        return patterns.stream()
                .mapToLong(pattern -> uses(pattern, step).values().stream()
                        .mapToLong(uses -> uses.stream().mapToLong(Use::count).sum())
                        .min()
                        .orElseThrow())
                .toArray();
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns) {
        return find(graph, patterns, Integer.MAX_VALUE);
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, int wanted) {
        return find(union && Quad.isDefaultGraph(graph) ? Node.ANY : graph, patterns, wanted, ByteString.EMPTY);
    }

    /** Those of the quads that any peer but this one publishes. */
    public Set<Quad> publishedByOthers(Collection<Quad> quads) {
        ByteString own = ByteString.copyFrom(Longs.toByteArray(publisher));
        Set<Quad> found = new HashSet<>();
        Multimaps.index(quads, Quad::getGraph)
                .asMap()
                .forEach((graph, some) -> find(
                                graph, some.stream().map(Quad::asTriple).toList(), Integer.MAX_VALUE, own)
                        .forEachRemaining(match -> found.add(Quad.create(graph, match.triple()))));
        return found;
    }

    private Iterator<Match> find(Node graph, List<Triple> patterns, int wanted, ByteString except) {
        Trace.Entry step = trace.match(graph, patterns);
        inquiry.readReferences(patterns, step);
        if (except.isEmpty()) {
            considerKeptLocal(patterns, step);
        }
        List<Errand> errands = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            // Any of the terms' keys leads to all matches, so take the one with the fewest places to look.
            Map.Entry<Role, List<Use>> best = Collections.min(
                    uses(patterns.get(i), step).entrySet(),
                    Comparator.<Map.Entry<Role, List<Use>>>comparingInt(role -> role.getValue().stream()
                                    .mapToInt(Use::buckets)
                                    .sum())
                            .thenComparing(role -> role.getKey() == Role.PREDICATE));
            Lookup lookup = new Lookup(i, best.getKey(), patterns.get(i), graph);
            for (Use use : best.getValue()) {
                Domain domain = use.domain();
                step.in(domain);
                lookup.errands(domain, use.buckets(), errands::add);
            }
        }
        Pages pages = new Pages(inquiry, errands, new Pages.Search(step, wanted, except));
        return Iterators.concat(Iterators.transform(pages, fetched -> {
            List<Match> matches = new ArrayList<>(fetched.page().quads());
            fetched.lookup().read(fetched.page(), matches::add);
            step.found(matches.size());
            return matches.iterator();
        }));
    }

    /**
     * For each of a pattern's terms, its uses in the domains in which all of them are used. A pattern with no terms
     * has the directory's domains, under the subject.
     */
    private Map<Role, List<Use>> uses(Triple pattern, Trace.Entry step) {
        Map<Role, List<Use>> byRole = new EnumMap<>(Role.class);
        for (Role role : Role.ALL) {
            if (role.of(pattern).isConcrete()) {
                byRole.put(role, inScope(inquiry.references(role.of(pattern)), role));
            }
        }
        if (byRole.isEmpty()) {
            return Map.of(Role.SUBJECT, inScope(inquiry.directory(Keys.DOMAINS, step), Role.SUBJECT));
        }
        for (List<Use> others : byRole.values()) {
            Set<ByteString> domains = others.stream().map(Use::name).collect(Collectors.toSet());
            byRole.values().forEach(uses -> uses.removeIf(use -> !domains.contains(use.name())));
        }
        return byRole;
    }

    /** Triples that are kept local are placed in no domain, so a view of some domains does not miss them. */
    private void considerKeptLocal(List<Triple> patterns, Trace.Entry step) {
        for (Triple pattern : patterns) {
            if (scope.isEmpty() && !inquiry.keptLocal().consider(pattern)) {
                inquiry.directory(Keys.DOMAINS, step);
                inquiry.keptLocal().consider(Keys.DOMAINS);
            }
        }
    }

    private List<Use> inScope(List<Use> uses, Role role) {
        List<Use> kept = new ArrayList<>(uses);
        kept.removeIf(use -> use.role() != role || !(scope.isEmpty() || scope.contains(use.domain())));
        return kept;
    }

    @Override
    public List<Node> graphs() {
        Trace.Entry step = trace.graphs();
        List<Use> graphs = inquiry.directory(Keys.GRAPHS, step);
        step.found(graphs.size());
        if (scope.isEmpty()) {
            inquiry.keptLocal().consider(Keys.GRAPHS);
        }
        return graphs.stream()
                .map(use -> Terms.decode(ByteBuffer.wrap(use.name().toByteArray())))
                .toList();
    }

    /** The term's references, in alphabetical order. Its use in its own domain needs none. */
    public List<Reference> references(Node term) {
        return references(term, usesOf(term));
    }

    private static List<Reference> references(Node term, List<Use> uses) {
        Map<Domain, List<Role>> roles = new TreeMap<>();
        uses.forEach(use ->
                roles.computeIfAbsent(use.domain(), domain -> new ArrayList<>()).add(use.role()));
        roles.remove(Placement.home(term));
        return roles.entrySet().stream()
                .map(entry -> new Reference(entry.getKey(), List.copyOf(entry.getValue())))
                .toList();
    }

    /** Who keeps the term's entries, by domain and role. The nodes themselves are asked. */
    public List<Holding> holdings(Node term) {
        record Place(Use use, Peer node) {}
        Map<Lookup, Use> lookups = new HashMap<>();
        List<Errand> errands = new ArrayList<>();
        for (Use use : usesOf(term)) {
            Triple pattern = Triple.create(
                    use.role() == Role.SUBJECT ? term : Node.ANY,
                    use.role() == Role.PREDICATE ? term : Node.ANY,
                    use.role() == Role.OBJECT ? term : Node.ANY);
            Lookup lookup = new Lookup(0, use.role(), pattern, Node.ANY);
            lookup.errands(use.domain(), use.buckets(), errands::add);
            lookups.put(lookup, use);
        }
        Multiset<Place> counts = LinkedHashMultiset.create();
        new Pages(
                        inquiry,
                        errands,
                        new Pages.Search(
                                trace.match(Node.ANY, List.of(Triple.ANY)), Integer.MAX_VALUE, ByteString.EMPTY))
                .forEachRemaining(fetched -> counts.add(
                        new Place(requireNonNull(lookups.get(fetched.lookup())), fetched.owner()),
                        fetched.page().quads()));
        return counts.elementSet().stream()
                .map(place -> new Holding(place.use.domain(), place.use.role(), place.node, counts.count(place)))
                .sorted(Comparator.comparing(Holding::domain).thenComparing(Holding::role))
                .toList();
    }

    private List<Use> usesOf(Node term) {
        List<Triple> pattern = List.of(Triple.create(term, Node.ANY, Node.ANY));
        inquiry.readReferences(pattern, trace.estimate(pattern));
        return inquiry.references(term);
    }
}
