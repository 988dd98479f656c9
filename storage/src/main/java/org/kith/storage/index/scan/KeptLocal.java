package org.kith.storage.index.scan;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.References.Use;

/** The {@code Mentions} that one query has met. They name unpublished knowledge bases that may have matches for it. */
final class KeptLocal {
    private static final int MOST_NAMED = 5;

    private final String asker;
    private final Map<Node, List<Use>> ofTerms = new HashMap<>();
    private final Map<List<Id>, List<Use>> ofDirectories = new HashMap<>();
    private final Set<String> concerned = new TreeSet<>();

    /** The asker reads its own knowledge base, so that one is never missed. */
    KeptLocal(String asker) {
        this.asker = asker;
    }

    /** Takes the mentions out of a term's references, and returns the rest. */
    List<Use> takeMentions(Node term, List<Use> uses) {
        return takeMentions(ofTerms, term, uses);
    }

    List<Use> takeMentions(List<Id> directory, List<Use> lines) {
        return takeMentions(ofDirectories, directory, lines);
    }

    private static <K> List<Use> takeMentions(Map<K, List<Use>> kept, K key, List<Use> uses) {
        if (uses.stream().noneMatch(Use::isKeptLocal)) {
            return uses;
        }
        kept.put(key, uses.stream().filter(Use::isKeptLocal).toList());
        return uses.stream().filter(use -> !use.isKeptLocal()).toList();
    }

    boolean mentions(Node term) {
        return ofTerms.containsKey(term);
    }

    /** Notes those that mention all of a pattern's terms. False if it has no term that could be mentioned. */
    boolean consider(Triple pattern) {
        Set<String> all = null;
        for (Role role : Role.ALL) {
            Node term = role.of(pattern);
            if (term.isConcrete() && !term.isLiteral()) {
                List<Use> mentions = ofTerms.get(term);
                if (mentions == null) {
                    return true;
                }
                Set<String> nodes = mentions.stream()
                        .filter(use -> (use.role() == Role.PREDICATE) == (role == Role.PREDICATE))
                        .map(Use::localNode)
                        .collect(Collectors.toSet());
                all = all == null ? nodes : Sets.intersection(all, nodes);
            }
        }
        if (all != null) {
            concerned.addAll(all);
        }
        return all != null;
    }

    /** Notes all that a directory lists. */
    void consider(List<Id> directory) {
        ofDirectories.getOrDefault(directory, List.of()).forEach(line -> concerned.add(line.localNode()));
    }

    Optional<String> gap() {
        List<String> others =
                concerned.stream().filter(node -> !node.equals(asker)).toList();
        if (others.isEmpty()) {
            return Optional.empty();
        }
        String names = String.join(", ", Iterables.limit(others, MOST_NAMED))
                + (others.size() > MOST_NAMED ? " and " + (others.size() - MOST_NAMED) + " more" : "");
        return Optional.of("triples that are kept local at " + names
                + " may match too; SPARQL reads those only at their own node, while paths and relate read them all");
    }
}
