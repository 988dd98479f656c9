package org.kith.storage.association.baseline.gateway;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.storage.association.graph.Distances;
import org.kith.storage.association.graph.LocalGraph;

/**
 * The entities that one knowledge base shares with others (zone paper, section 4.1). Its neighbours are numbered in the
 * order of their ids. Immutable.
 */
public final class Gateways {
    private final LocalGraph graph;
    private final long epoch;
    private final long[] neighbours;
    private final int[][] shared;
    private final int[][] sharers;

    /** Built from the knowledge bases that mention each term of the graph; null for a term that is no entity. */
    Gateways(LocalGraph graph, long epoch, long self, long[] @Nullable [] mentions) {
        this.graph = graph;
        this.epoch = epoch;
        neighbours = Arrays.stream(mentions)
                .filter(Objects::nonNull)
                .flatMapToLong(Arrays::stream)
                .filter(id -> id != self)
                .distinct()
                .sorted()
                .toArray();
        List<IntArrayList> lists =
                Stream.generate(IntArrayList::new).limit(neighbours.length).toList();
        sharers = new int[mentions.length][];
        for (int entity = 0; entity < mentions.length; entity++) {
            long[] ids = mentions[entity];
            sharers[entity] = ids == null
                    ? IntArrays.EMPTY_ARRAY
                    : Arrays.stream(ids)
                            .mapToInt(this::number)
                            .filter(number -> number >= 0)
                            .toArray();
            for (int neighbour : sharers[entity]) {
                lists.get(neighbour).add(entity);
            }
        }
        shared = lists.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
    }

    public LocalGraph graph() {
        return graph;
    }

    /** The directory epoch up to which these gateways reflect every change. */
    public long epoch() {
        return epoch;
    }

    /** The neighbours' ids. Callers must not modify any array that this class returns. */
    public long[] neighbours() {
        return neighbours;
    }

    /** A neighbour's number, or a negative value if the id is no neighbour's. */
    public int number(long id) {
        return Arrays.binarySearch(neighbours, id);
    }

    /** The gateways to a neighbour. */
    public int[] sharedWith(int neighbour) {
        return shared[neighbour];
    }

    /** The neighbours to which an entity is a gateway. */
    public int[] sharers(int entity) {
        return sharers[entity];
    }

    /** Says that all gateways to a neighbour can be reached at a distance. */
    public void seed(Distances distances, int neighbour, int at) {
        for (int gateway : shared[neighbour]) {
            distances.seed(gateway, at);
        }
    }
}
