package org.kith.storage.association.baseline.zone;

import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.LinkedHashMap;
import java.util.Map;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.graph.Distances;

/** A cost, in edges, for each of some neighbours of one knowledge base. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
record NeighbourCosts(@Fixed long base, long[] neighbours, ByteString costs) {
    static NeighbourCosts of(long base, Map<Long, Integer> costs) {
        return new NeighbourCosts(
                base,
                Longs.toArray(costs.keySet()),
                Distances.bytes(costs.values().stream().mapToInt(cost -> cost)));
    }

    Map<Long, Integer> asMap() {
        Map<Long, Integer> map = new LinkedHashMap<>();
        for (int i = 0; i < neighbours.length; i++) {
            map.put(neighbours[i], (int) costs.byteAt(i));
        }
        return map;
    }
}
