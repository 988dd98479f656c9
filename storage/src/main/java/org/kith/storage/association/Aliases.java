package org.kith.storage.association;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.HashSet;
import java.util.Set;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;

/** Tells which terms name the same entity, by following owl:sameAs both ways through all knowledge bases. */
final class Aliases {
    private Aliases() {}

    /** Of some terms, the first that names each entity. */
    static int[] distinctEntities(SearchContext search, EntityReader reader, int[] terms) {
        SetMultimap<Integer, Integer> links = linksAround(search, reader, terms);
        Set<Integer> named = new HashSet<>();
        IntList firsts = new IntArrayList();
        for (int term : terms) {
            if (!named.contains(term)) {
                firsts.add(term);
                Traverser.<Integer>forGraph(links::get).breadthFirst(term).forEach(named::add);
            }
        }
        return firsts.toIntArray();
    }

    private static SetMultimap<Integer, Integer> linksAround(SearchContext search, EntityReader reader, int[] terms) {
        var read = new EdgeBuffer(search.terms());
        SetMultimap<Integer, Integer> links = HashMultimap.create();
        IntSet seen = new IntOpenHashSet(terms);
        for (int[] level = terms; level.length > 0; ) {
            int before = read.size();
            reader.read(level, TripleKind.SAME_AS, read);
            read.forEach(before, (subject, predicate, object) -> {
                links.put(subject, object);
                links.put(object, subject);
            });
            level = links.keySet().stream()
                    .mapToInt(term -> term)
                    .filter(seen::add)
                    .toArray();
        }
        return links;
    }
}
