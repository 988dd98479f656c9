package org.kith.testbed.workload;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.KithException;
import org.kith.storage.association.graph.TripleKind;

/** All the edges of some knowledge bases in one place: for drawing questions, and for checking answers by a plain search. */
public final class CentralGraph {
    /** Two entities, and a knowledge base that holds the first. */
    public record Pair(Node from, Node to, int holder) {}

    private static final int TRIES = 10_000;

    private final List<Node> entities = new ArrayList<>();
    private final Map<Node, Integer> numbers = new HashMap<>();
    private final List<IntList> neighbours = new ArrayList<>();
    private final IntList holders = new IntArrayList();
    private final BitSet shared = new BitSet();
    private final Set<Triple> edges = new HashSet<>();

    /** Adds the quads of the knowledge base with a number. */
    public void add(int holder, Iterator<Quad> quads) {
        quads.forEachRemaining(quad -> {
            if (TripleKind.of(quad.getPredicate(), quad.getObject()).isEdge()) {
                int subject = number(quad.getSubject(), holder);
                int object = number(quad.getObject(), holder);
                if (edges.add(quad.asTriple())) {
                    neighbours.get(subject).add(object);
                    neighbours.get(object).add(subject);
                }
            }
        });
    }

    private int number(Node entity, int holder) {
        int number = numbers.computeIfAbsent(entity, unseen -> {
            entities.add(entity);
            neighbours.add(new IntArrayList());
            holders.add(holder);
            return entities.size() - 1;
        });
        if (holders.getInt(number) != holder) {
            shared.set(number);
        }
        return number;
    }

    public int edges() {
        return edges.size();
    }

    /** The share of the entities that have edges in several knowledge bases. */
    public double sharedShare() {
        return (double) shared.cardinality() / entities.size();
    }

    public int degree(Node entity) {
        Integer number = numbers.get(entity);
        return number == null ? 0 : neighbours.get(number).size();
    }

    /** The entities with most edges, the busiest first. */
    public List<Node> hubs(int count) {
        return entities.stream()
                .filter(Node::isURI)
                .sorted(Comparator.comparingInt(this::degree).reversed())
                .limit(count)
                .toList();
    }

    /** A random entity, and where a random walk of so many steps from it ends. */
    public Pair draw(int steps, RandomGenerator random) {
        return draw(entities, steps, random);
    }

    /** The same from one of some entities. Both ends are IRIs. */
    public Pair draw(List<Node> origins, int steps, RandomGenerator random) {
        for (int attempt = 0; attempt < TRIES && !origins.isEmpty(); attempt++) {
            int from = requireNonNull(numbers.get(origins.get(random.nextInt(origins.size()))));
            int to = from;
            for (int step = 0; step < steps; step++) {
                to = neighbours.get(to).getInt(random.nextInt(neighbours.get(to).size()));
            }
            if (to != from && entities.get(from).isURI() && entities.get(to).isURI()) {
                return new Pair(entities.get(from), entities.get(to), holders.getInt(from));
            }
        }
        throw new KithException("the data has no two IRIs that " + steps + " edges link");
    }

    /** How many simple paths of up to k edges there are. */
    public long paths(Pair pair, int k) {
        int[] toEnd = new int[entities.size()];
        Arrays.fill(toEnd, k + 1);
        IntList reached = IntArrayList.of(requireNonNull(numbers.get(pair.to)));
        toEnd[reached.getInt(0)] = 0;
        for (int i = 0; i < reached.size(); i++) {
            int distance = toEnd[reached.getInt(i)] + 1;
            for (int next : neighbours.get(reached.getInt(i))) {
                if (distance < toEnd[next]) {
                    toEnd[next] = distance;
                    reached.add(next);
                }
            }
        }
        return paths(requireNonNull(numbers.get(pair.from)), k, toEnd, new BitSet());
    }

    private long paths(int at, int left, int[] toEnd, BitSet onPath) {
        if (toEnd[at] == 0) {
            return 1;
        }
        long count = 0;
        onPath.set(at);
        for (int next : neighbours.get(at)) {
            count += toEnd[next] < left && !onPath.get(next) ? paths(next, left - 1, toEnd, onPath) : 0;
        }
        onPath.clear(at);
        return count;
    }
}
