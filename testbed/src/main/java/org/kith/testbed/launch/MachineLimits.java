package org.kith.testbed.launch;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.Consumer;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.testbed.Transport;

/** What this process may use, and how many nodes fit into that. */
public record MachineLimits(long descriptors, long heap) {
    /** The JVM's jars, ZeroMQ's context, and the few knowledge bases that are open at one time. */
    private static final int SPARE_DESCRIPTORS = 500;

    /** Two locks, and RocksDB's log, manifest, lock, folders and first tables. */
    private static final int DATA_DESCRIPTORS = 12;

    /** Replies go straight back, so a node has links to far more peers than its tables hold. */
    private static final int LINKS = 300;

    private static final long SPARE_HEAP = 64L << 20;
    private static final long HEAP_PER_NODE = 30L << 10;
    private static final long HEAP_PER_INPROC_LINK = 3L << 10;
    private static final long HEAP_PER_TCP_LINK = 25L << 10;

    /** Beyond this the nodes' real-time upkeep takes a good part of a small machine. */
    private static final int MOST_ON_ZEROMQ = 2000;

    public static MachineLimits current() {
        long descriptors = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getMaxFileDescriptorCount()
                : Long.MAX_VALUE;
        return new MachineLimits(descriptors, Runtime.getRuntime().maxMemory());
    }

    /** The transport to use, never {@code AUTO}. Refuses one that cannot work, and tells why {@code AUTO} falls back. */
    public Transport choose(Transport wanted, int nodes, boolean onDisk, Consumer<String> warnings) {
        Transport chosen = wanted;
        if (wanted == Transport.AUTO) {
            Optional<String> obstacle = obstacle(Transport.INPROC, nodes, onDisk)
                    .or(() -> nodes > MOST_ON_ZEROMQ
                            ? Optional.of(nodes + " nodes are more than the " + MOST_ON_ZEROMQ
                                    + " that run well in real time")
                            : Optional.empty());
            obstacle.ifPresent(why -> warnings.accept("using the simulator in place of ZeroMQ: " + why));
            chosen = obstacle.isEmpty() ? Transport.INPROC : Transport.SIM;
        }
        Optional<String> obstacle = obstacle(chosen, nodes, onDisk);
        if (obstacle.isPresent()) {
            throw new KithException(obstacle.get() + (chosen == Transport.SIM ? "" : ", or use --transport auto"));
        }
        return chosen;
    }

    void requireRoomForSlice(int nodes, int ofAll) {
        obstacle(Transport.TCP, nodes, ofAll, true).ifPresent(why -> {
            throw new KithException(why + ", or use more slices");
        });
    }

    private Optional<String> obstacle(Transport transport, int nodes, boolean onDisk) {
        return obstacle(transport, nodes, nodes, onDisk);
    }

    private Optional<String> obstacle(Transport transport, int nodes, int ofAll, boolean onDisk) {
        long links = Math.min(ofAll - 1, LINKS);
        long descriptorsEach = onDisk ? DATA_DESCRIPTORS : 0;
        long heapEach = HEAP_PER_NODE;
        if (transport == Transport.TCP) {
            descriptorsEach += ZmqNetwork.DESCRIPTORS_PER_SOCKET + 1 + links * 5 / 4;
            heapEach += links * HEAP_PER_TCP_LINK;
        } else if (transport == Transport.INPROC) {
            descriptorsEach += ZmqNetwork.DESCRIPTORS_PER_SOCKET;
            heapEach += links * HEAP_PER_INPROC_LINK;
        }
        long neededDescriptors = descriptorsEach == 0 ? 0 : SPARE_DESCRIPTORS + nodes * descriptorsEach;
        long neededHeap = SPARE_HEAP + nodes * heapEach;
        String need = nodes + " nodes on " + transport + " need about ";
        if (neededDescriptors > descriptors) {
            return Optional.of(need + neededDescriptors + " file descriptors, and the limit is " + descriptors
                    + "; raise it with ulimit -n");
        }
        if (neededHeap > heap) {
            return Optional.of(need + (neededHeap >> 20) + " MiB of heap, and there are " + (heap >> 20)
                    + "; give more with KITH_OPTS=-Xmx...");
        }
        return Optional.empty();
    }
}
