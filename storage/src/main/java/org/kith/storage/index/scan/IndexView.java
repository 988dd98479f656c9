package org.kith.storage.index.scan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Peer;
import org.kith.storage.index.Holding;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Role;
import org.kith.storage.index.Step;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Use;
import org.kith.storage.index.scan.PatternScan.Cursor;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.Star;
import org.kith.storage.term.Terms;

/**
 * The whole index as one query sees it (small-world paper, section 4.3): a pattern's terms lead to their references,
 * and those to the domains in which to match it. For one thread, outside the nodes.
 */
@Internal
public final class IndexView implements QuadSource {
    private static final Comparator<Map.Entry<Role, List<Use>>> FEWEST_PLACES =
            Comparator.<Map.Entry<Role, List<Use>>>comparingInt(role ->
                            role.getValue().stream().mapToInt(Use::buckets).sum())
                    .thenComparing(role -> role.getKey() == Role.PREDICATE);

    private final IndexRequests requests;
    private final Placement placement;
    private final Set<Domain> scope;
    private final boolean union;
    private final long publisher;
    private final Trace trace = new Trace();

    public IndexView(IndexRequests requests, Placement placement, Set<Domain> scope, boolean union, long publisher) {
        this.requests = requests;
        this.placement = placement;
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
        return Maps.toMap(
                Sets.filter(trace.constants(), requests::hasRead), term -> references(term, requests.references(term)));
    }

    /** Why what has been read so far may lack something. Empty when it is complete. */
    public List<String> gaps() {
        return Stream.concat(requests.gaps().stream(), requests.keptLocal().gap().stream())
                .toList();
    }

    /** The same, for a reader that wants only what is published. */
    public List<String> failures() {
        return requests.gaps();
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        Trace.Entry step = trace.estimate(patterns);
        requests.readReferences(patterns, step);
        considerKeptLocal(patterns, step);
        return patterns.stream()
                .mapToLong(pattern -> uses(pattern, step).values().stream()
                        .mapToLong(uses -> uses.stream().mapToLong(Use::count).sum())
                        .min()
                        .orElseThrow())
                .toArray();
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
        return Iterators.transform(find(stored(graph), patterns, demand, ByteString.EMPTY), GraphMatch::match);
    }

    private Node stored(Node graph) {
        return union && Quad.isDefaultGraph(graph) ? Node.ANY : graph;
    }

    @Override
    public Iterator<GraphMatch> findInNamedGraphs(List<Triple> patterns, Demand demand) {
        return find(PatternScan.EACH_NAMED, patterns, demand, ByteString.EMPTY);
    }

    /** Says nothing where a subject's triples have many keys, or where triples that are kept local may match. */
    @Override
    public Star.Matches stars(Node graph, List<Node> subjects, Star star) {
        if (placement.pairs()) {
            return Star.Matches.NONE;
        }
        List<Triple> arms = Lists.transform(star.arms(), arm -> Triple.create(Node.ANY, arm.predicate(), arm.object()));
        Trace.Entry step = trace.stars(stored(graph), subjects, arms);
        requests.readReferences(arms, step);
        Set<Domain> domains = null;
        for (int i = 0; i < arms.size(); i++) {
            if (requests.keptLocal().mentions(arms.get(i).getPredicate())) {
                return Star.Matches.NONE;
            }
            if (star.arms().get(i).required()) {
                Set<Domain> using = new TreeSet<>(Lists.transform(fewestPlaces(arms.get(i), step), Use::domain));
                domains = domains == null ? using : Sets.intersection(domains, using);
            }
        }
        StarScan scan = new StarScan(requests, stored(graph), star, step);
        for (List<Node> some : Lists.partition(subjects, Entries.QUESTIONS_AT_ONCE / 2)) {
            scan.read(some, List.copyOf(requireNonNull(domains)), this::placesOfSubject);
        }
        return scan.matches();
    }

    @Override
    public Optional<Map<Node, Long>> count(Node graph, boolean byPredicate) {
        if (placement.pairs()) {
            return Optional.empty();
        }
        Trace.Entry step = trace.match(stored(graph), List.of(Triple.ANY));
        considerKeptLocal(List.of(Triple.ANY), step);
        List<Use> domains = fewestPlaces(Triple.ANY, step);
        return domains.isEmpty()
                ? Optional.of(Map.of())
                : new CountScan(requests, stored(graph), byPredicate, step).count(domains, this::placesOfSubject);
    }

    private List<Use> placesOfSubject(Node subject) {
        return inScope(requests.references(subject), Role.SUBJECT);
    }

    /** Those of the quads that any peer but this one publishes. */
    public Set<Quad> publishedByOthers(Collection<Quad> quads) {
        ByteString own = ByteString.copyFrom(Longs.toByteArray(publisher));
        Set<Quad> found = new HashSet<>();
        Multimaps.index(quads, Quad::getGraph)
                .asMap()
                .forEach((graph, some) -> find(
                                graph, some.stream().map(Quad::asTriple).toList(), Demand.ALL, own)
                        .forEachRemaining(match ->
                                found.add(Quad.create(graph, match.match().triple()))));
        return found;
    }

    private Iterator<GraphMatch> find(Node graph, List<Triple> patterns, Demand demand, ByteString except) {
        Trace.Entry step = trace.match(graph.isConcrete() ? graph : Node.ANY, patterns);
        List<List<Use>> mapped = patterns.stream().map(this::mapped).toList();
        // A mapped pattern needs references only to learn of knowledge bases that are kept local.
        requests.readReferences(
                IntStream.range(0, patterns.size())
                        .mapToObj(i -> mapped.get(i).isEmpty()
                                ? patterns.get(i)
                                : Triple.create(Node.ANY, patterns.get(i).getPredicate(), Node.ANY))
                        .toList(),
                step);
        requests.readReferences(
                patterns.stream()
                        .filter(pattern -> requests.keptLocal().mentions(pattern.getPredicate()))
                        .toList(),
                step);
        if (except.isEmpty()) {
            considerKeptLocal(patterns, step);
        }
        List<Cursor> cursors = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            List<Use> places = mapped.get(i).isEmpty()
                    ? fewestPlaces(patterns.get(i), step)
                    : inScope(mapped.get(i), Role.SUBJECT);
            if (!places.isEmpty()) {
                PatternScan lookup = new PatternScan(i, places.get(0).role(), patterns.get(i), graph, demand.pushed());
                for (Use use : places) {
                    step.in(use.domain());
                    lookup.cursors(use, cursors::add);
                }
            }
        }
        PageFetcher pages = new PageFetcher(requests, cursors, new PageFetcher.Search(step, demand, except));
        return Iterators.concat(Iterators.transform(pages, fetched -> {
            List<GraphMatch> matches = new ArrayList<>(fetched.page().quads());
            fetched.lookup().read(fetched.page(), matches::add);
            step.found(matches.size());
            return matches.iterator();
        }));
    }

    /** The (subject, predicate) keys that the domain rule gives for a pattern, if it can do without the subject's references. */
    private List<Use> mapped(Triple pattern) {
        if (!placement.pairs() || !pattern.getSubject().isConcrete()) {
            return List.of();
        }
        return placement.mapped(pattern).stream()
                .map(cluster -> new Use(Role.SUBJECT, References.name(cluster, pair(pattern)), 0, 1))
                .toList();
    }

    private long pair(Triple pattern) {
        return placement.pairs() && pattern.getPredicate().isConcrete()
                ? Keys.pair(Keys.position(Terms.encode(pattern.getPredicate())))
                : Keys.NO_PAIR;
    }

    /** Any of the terms' keys leads to all matches, so this takes the one with the fewest places to look. */
    private List<Use> fewestPlaces(Triple pattern, Trace.Entry step) {
        return Collections.min(uses(pattern, step).entrySet(), FEWEST_PLACES).getValue();
    }

    /**
     * For each of a pattern's terms, its uses in the domains in which all of them are used. A pattern with no terms
     * has the directory's domains, under the subject.
     */
    private Map<Role, List<Use>> uses(Triple pattern, Trace.Entry step) {
        Map<Role, List<Use>> byRole = new EnumMap<>(Role.class);
        for (Role role : Role.ALL) {
            if (role.of(pattern).isConcrete()) {
                byRole.put(role, inScope(requests.references(role.of(pattern)), role));
            }
        }
        if (byRole.isEmpty()) {
            return Map.of(Role.SUBJECT, inScope(requests.directory(Keys.DOMAINS, step), Role.SUBJECT));
        }
        long pair = pair(pattern);
        if (pair != Keys.NO_PAIR) {
            byRole.values().forEach(uses -> uses.removeIf(use -> use.role() != Role.PREDICATE && use.pair() != pair));
        }
        for (List<Use> others : byRole.values()) {
            Set<Domain> domains = others.stream().map(Use::domain).collect(Collectors.toSet());
            byRole.values().forEach(uses -> uses.removeIf(use -> !domains.contains(use.domain())));
        }
        return byRole;
    }

    /** Triples that are kept local are placed in no domain, so a view of some domains does not miss them. */
    private void considerKeptLocal(List<Triple> patterns, Trace.Entry step) {
        for (Triple pattern : patterns) {
            if (scope.isEmpty() && !requests.keptLocal().consider(pattern)) {
                requests.directory(Keys.DOMAINS, step);
                requests.keptLocal().consider(Keys.DOMAINS);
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
        List<Use> graphs = requests.directory(Keys.GRAPHS, step);
        step.found(graphs.size());
        if (scope.isEmpty()) {
            requests.keptLocal().consider(Keys.GRAPHS);
        }
        return graphs.stream().map(use -> Terms.decode(use.name())).toList();
    }

    /** The term's references, in alphabetical order. Its use in its own domain needs none. */
    public List<Reference> references(Node term) {
        return references(term, usesOf(term));
    }

    private List<Reference> references(Node term, List<Use> uses) {
        Map<Domain, Set<Role>> roles = new TreeMap<>();
        uses.forEach(use -> roles.computeIfAbsent(use.domain(), domain -> EnumSet.noneOf(Role.class))
                .add(use.role()));
        roles.remove(placement.home(term));
        return roles.entrySet().stream()
                .map(entry -> new Reference(entry.getKey(), List.copyOf(entry.getValue())))
                .toList();
    }

    /** Which nodes hold the term's entries, by domain and role. The nodes themselves are asked. */
    public List<Holding> holdings(Node term) {
        record Place(Domain domain, Role role, Peer node) {}
        Map<PatternScan, Use> lookups = new HashMap<>();
        List<Cursor> cursors = new ArrayList<>();
        for (Use use : usesOf(term)) {
            Triple pattern = Triple.create(
                    use.role() == Role.SUBJECT ? term : Node.ANY,
                    use.role() == Role.PREDICATE ? term : Node.ANY,
                    use.role() == Role.OBJECT ? term : Node.ANY);
            PatternScan lookup = new PatternScan(0, use.role(), pattern, Node.ANY, PushedFilter.NONE);
            lookup.cursors(use, cursors::add);
            lookups.put(lookup, use);
        }
        Multiset<Place> counts = LinkedHashMultiset.create();
        new PageFetcher(
                        requests,
                        cursors,
                        new PageFetcher.Search(
                                trace.match(Node.ANY, List.of(Triple.ANY)), Demand.ALL, ByteString.EMPTY))
                .forEachRemaining(fetched -> {
                    Use use = requireNonNull(lookups.get(fetched.lookup()));
                    counts.add(
                            new Place(use.domain(), use.role(), fetched.owner()),
                            fetched.page().quads());
                });
        return counts.elementSet().stream()
                .map(place -> new Holding(place.domain, place.role, place.node, counts.count(place)))
                .sorted(Comparator.comparing(Holding::domain).thenComparing(Holding::role))
                .toList();
    }

    private List<Use> usesOf(Node term) {
        List<Triple> pattern = List.of(Triple.create(term, Node.ANY, Node.ANY));
        requests.readReferences(pattern, trace.estimate(pattern));
        return requests.references(term);
    }
}
