package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Match;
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

    IndexView(Inquiry inquiry, Set<Domain> scope) {
        this.inquiry = inquiry;
        this.scope = scope;
    }

    /** Why what has been read so far may lack something. Empty when it is complete. */
    public List<String> gaps() {
        return inquiry.gaps();
    }

    @Override
    public long[] estimate(List<Triple> patterns) {
        inquiry.readReferences(patterns);
        return patterns.stream()
                .mapToLong(pattern -> uses(pattern).values().stream()
                        .mapToLong(uses -> uses.stream().mapToLong(Use::count).sum())
                        .min()
                        .orElseThrow())
                .toArray();
    }

    @Override
    public Iterator<Match> find(Node graph, List<Triple> patterns) {
        inquiry.readReferences(patterns);
        List<Errand> errands = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            // Any of the terms' keys leads to all matches, so take the one with the fewest places to look.
            Map.Entry<Role, List<Use>> best = Collections.min(
                    uses(patterns.get(i)).entrySet(),
                    Comparator.<Map.Entry<Role, List<Use>>>comparingInt(role -> role.getValue().stream()
                                    .mapToInt(Use::buckets)
                                    .sum())
                            .thenComparing(role -> role.getKey() == Role.PREDICATE));
            Lookup lookup = new Lookup(i, best.getKey(), patterns.get(i), graph);
            best.getValue().forEach(use -> lookup.errands(use.domain(), use.buckets(), errands::add));
        }
        return Iterators.concat(Iterators.transform(new Pages(inquiry, errands), fetched -> {
            List<Match> matches = new ArrayList<>(fetched.page().quads());
            fetched.lookup().read(fetched.page(), matches::add);
            return matches.iterator();
        }));
    }

    /**
     * For each of a pattern's terms, its uses in the domains in which all of them are used. A pattern with no terms
     * has the directory's domains, under the subject.
     */
    private Map<Role, List<Use>> uses(Triple pattern) {
        Map<Role, List<Use>> byRole = new EnumMap<>(Role.class);
        for (Role role : Role.ALL) {
            if (role.of(pattern).isConcrete()) {
                byRole.put(role, inScope(inquiry.references(role.of(pattern)), role));
            }
        }
        if (byRole.isEmpty()) {
            return Map.of(Role.SUBJECT, inScope(inquiry.directory(Keys.DOMAINS), Role.SUBJECT));
        }
        for (List<Use> others : byRole.values()) {
            Set<ByteString> domains = others.stream().map(Use::name).collect(Collectors.toSet());
            byRole.values().forEach(uses -> uses.removeIf(use -> !domains.contains(use.name())));
        }
        return byRole;
    }

    private List<Use> inScope(List<Use> uses, Role role) {
        List<Use> kept = new ArrayList<>(uses);
        kept.removeIf(use -> use.role() != role || !(scope.isEmpty() || scope.contains(use.domain())));
        return kept;
    }

    @Override
    public List<Node> graphs() {
        return inquiry.directory(Keys.GRAPHS).stream()
                .map(use -> Terms.decode(ByteBuffer.wrap(use.name().toByteArray())))
                .toList();
    }

    /** The term's references, in alphabetical order. Its use in its own domain needs none. */
    public List<Reference> references(Node term) {
        Map<Domain, List<Role>> roles = new TreeMap<>();
        usesOf(term)
                .forEach(use -> roles.computeIfAbsent(use.domain(), domain -> new ArrayList<>())
                        .add(use.role()));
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
        new Pages(inquiry, errands)
                .forEachRemaining(fetched -> counts.add(
                        new Place(requireNonNull(lookups.get(fetched.lookup())), fetched.owner()),
                        fetched.page().quads()));
        return counts.elementSet().stream()
                .map(place -> new Holding(place.use.domain(), place.use.role(), place.node, counts.count(place)))
                .sorted(Comparator.comparing(Holding::domain).thenComparing(Holding::role))
                .toList();
    }

    private List<Use> usesOf(Node term) {
        inquiry.readReferences(List.of(Triple.create(term, Node.ANY, Node.ANY)));
        return inquiry.references(term);
    }
}
