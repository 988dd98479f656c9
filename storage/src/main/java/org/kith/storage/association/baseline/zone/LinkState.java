package org.kith.storage.association.baseline.zone;

import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.gateway.Gateways;
import org.kith.storage.association.graph.Distances;

/**
 * A link-state advertisement (zone paper, sections 4.1 and 4.2.3): a knowledge base's neighbours, and what it costs at
 * least to cross it from one to another.
 *
 * @param sequence the epoch of the gateways that it describes
 * @param radius it goes to those that are fewer hops away than this
 * @param neighbours in order
 * @param costs a byte for each pair of different neighbours; none where there are too many, which costs only pruning
 * @param aliases whether it has an owl:sameAs edge, and so may cost nothing to cross where those merge their ends
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
record LinkState(@Fixed long base, long sequence, int radius, long[] neighbours, ByteString costs, boolean aliases) {
    static final Codec<LinkState> CODEC = Codec.of(LinkState.class);
    private static final int MOST_WITH_COSTS = 256;

    /** Searches the graph once for each neighbour. */
    static LinkState of(long base, Gateways own) {
        int count = own.neighbours().length <= MOST_WITH_COSTS ? own.neighbours().length : 0;
        IntList costs = new IntArrayList();
        Distances distances = own.graph().distances(false, Distances.MOST);
        for (int from = 1; from < count; from++) {
            own.seed(distances, from, 0);
            distances.spread();
            for (int to = 0; to < from; to++) {
                costs.add(Math.max(1, distances.toAny(own.sharedWith(to))));
            }
            distances.clear();
        }
        return new LinkState(
                base,
                own.epoch(),
                1,
                own.neighbours(),
                Distances.bytes(costs.intStream()),
                own.graph().hasAliases());
    }

    LinkState within(int hops) {
        return new LinkState(base, sequence, hops, neighbours, costs, aliases);
    }

    /** A neighbour's number, or a negative value if the id is no neighbour's. */
    int number(long id) {
        return Arrays.binarySearch(neighbours, id);
    }

    /** Between two neighbours by their numbers. A path may well go back to the one that it came from. */
    int cost(int from, int to, boolean sameAs) {
        if (from < 0 || to < 0) {
            return Distances.FAR;
        }
        if (sameAs && aliases) {
            return 0;
        }
        int high = Math.max(from, to);
        return from == to || costs.isEmpty() ? 1 : costs.byteAt(high * (high - 1) / 2 + Math.min(from, to));
    }
}
