package org.kith.overlay.node;

import java.time.Duration;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.routing.RoutingScheme;

/**
 * How a node behaves. Every wait follows from the two times.
 *
 * @param timeout how long a peer may take to answer before it is asked again
 * @param upkeep how often a node checks one member of its leaf set
 * @param replicas on how many nodes the records of this node's keys are kept, itself included
 */
public record Settings(RoutingScheme scheme, Duration timeout, Duration upkeep, int replicas) {
    public static final int DEFAULT_REPLICAS = 3;

    /** Replicas and their witnesses must fit in a leaf set. */
    private static final int MOST_REPLICAS = 7;

    public Settings {
        requireReplicas(replicas);
    }

    /** Refuses a number that cannot be kept. */
    @Internal
    public static int requireReplicas(int replicas) {
        if (replicas < 1 || replicas > MOST_REPLICAS) {
            throw new KithException("--replicas must be from 1 to " + MOST_REPLICAS + ", not " + replicas);
        }
        return replicas;
    }

    public Settings withReplicas(int count) {
        return new Settings(scheme, timeout, upkeep, count);
    }

    /** Times that suit the Internet, and a machine that is busy with a thousand nodes. */
    public static Settings of(RoutingScheme scheme) {
        return new Settings(scheme, Duration.ofSeconds(2), Duration.ofSeconds(4), DEFAULT_REPLICAS);
    }
}
