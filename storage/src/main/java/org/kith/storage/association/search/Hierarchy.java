package org.kith.storage.association.search;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.TripleKind;

/** The parents of some classes and properties, and theirs, gathered from all knowledge bases. Cycles do no harm. */
public final class Hierarchy {
    private final SetMultimap<Integer, Integer> parents;
    private final Map<Integer, Set<Integer>> ancestors = new HashMap<>();

    /** From triples that have been read. */
    public Hierarchy(EdgeBuffer parentTriples) {
        this(parentTriples.bySubject());
    }

    /** From the parents of each term. */
    public Hierarchy(SetMultimap<Integer, Integer> parents) {
        this.parents = parents;
    }

    /** Reads upwards from some terms, a level in each round, into an edge buffer that may hold other triples too. */
    public static Hierarchy above(int[] terms, EntityReader reader, EdgeBuffer into) {
        IntSet seen = new IntOpenHashSet(terms);
        for (int[] level = seen.toIntArray(); level.length > 0; ) {
            int before = into.size();
            reader.read(level, TripleKind.PARENT, into);
            IntList next = new IntArrayList();
            into.forEach(before, (child, predicate, parent) -> {
                if (seen.add(parent)) {
                    next.add(parent);
                }
            });
            level = next.toIntArray();
        }
        return new Hierarchy(into);
    }

    /** A term itself and all above it, nearest first. */
    public Set<Integer> ancestors(int term) {
        return ancestors.computeIfAbsent(
                term,
                start -> ImmutableSet.copyOf(
                        Traverser.<Integer>forGraph(parents::get).breadthFirst(start)));
    }

    /** Whether the two are the same, or one lies below the other. */
    public boolean inLine(int a, int b) {
        return ancestors(a).contains(b) || ancestors(b).contains(a);
    }
}
