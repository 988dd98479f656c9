package org.kith.storage.index.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.Cost;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Role;
import org.kith.storage.index.Step;

/** Keeps account of one query's calls to the index. Calls overlap, as their matches are read lazily. */
final class Trace {
    /** A step that may still be running. */
    static final class Entry {
        private final Step.Kind kind;
        private final Node graph;
        private final Triple pattern;
        private final int lookups;
        private final Set<Domain> domains = new HashSet<>();
        private long rows;
        private int rounds;
        private long messages;
        private long bytes;

        private Entry(Step.Kind kind, Node graph, Triple pattern, int lookups) {
            this.kind = kind;
            this.graph = graph;
            this.pattern = pattern;
            this.lookups = lookups;
        }

        int lookups() {
            return lookups;
        }

        void in(Domain domain) {
            domains.add(domain);
        }

        void found(int more) {
            rows += more;
        }

        void round(Cost before, Cost after) {
            rounds++;
            messages += after.messages() - before.messages();
            bytes += after.bytes() - before.bytes();
        }

        private Step step() {
            return new Step(
                    kind, graph, pattern, lookups, domains.stream().sorted().toList(), rows, rounds, messages, bytes);
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final Set<Node> constants = new LinkedHashSet<>();

    Entry estimate(List<Triple> patterns) {
        patterns.forEach(this::noteConstants);
        return add(new Entry(Step.Kind.ESTIMATE, Node.ANY, Triple.ANY, patterns.size()));
    }

    Entry match(Node graph, List<Triple> patterns) {
        Triple shared = Triple.create(
                shared(patterns, Role.SUBJECT), shared(patterns, Role.PREDICATE), shared(patterns, Role.OBJECT));
        noteConstants(shared);
        return add(new Entry(Step.Kind.MATCH, graph, shared, patterns.size()));
    }

    Entry stars(Node graph, List<Node> subjects, List<Triple> arms) {
        Triple shared = Triple.create(
                subjects.size() == 1 ? subjects.get(0) : Step.VARIOUS,
                shared(arms, Role.PREDICATE),
                shared(arms, Role.OBJECT));
        return add(new Entry(Step.Kind.MATCH, graph, shared, subjects.size()));
    }

    Entry graphs() {
        return add(new Entry(Step.Kind.GRAPHS, Node.ANY, Triple.ANY, 1));
    }

    private Entry add(Entry entry) {
        entries.add(entry);
        return entry;
    }

    private static Node shared(List<Triple> patterns, Role role) {
        Node first = patterns.isEmpty() ? Node.ANY : role.of(patterns.get(0));
        return patterns.stream().allMatch(pattern -> role.of(pattern).equals(first)) ? first : Step.VARIOUS;
    }

    private void noteConstants(Triple pattern) {
        Role.ALL.stream().map(role -> role.of(pattern)).filter(Node::isConcrete).forEach(constants::add);
    }

    Set<Node> constants() {
        return constants;
    }

    List<Step> steps() {
        return entries.stream().map(Entry::step).toList();
    }
}
