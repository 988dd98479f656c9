package org.kith.overlay.node;

import java.time.Duration;
import org.kith.overlay.routing.RoutingScheme;

/**
 * How a node behaves. Every wait follows from the two times.
 *
 * @param timeout how long a peer may take to answer before it is asked again
 * @param upkeep how often a node checks one member of its leaf set
 */
public record Settings(RoutingScheme scheme, Duration timeout, Duration upkeep) {
    /** Times that suit the Internet, and a machine that is busy with a thousand nodes. */
    public static Settings of(RoutingScheme scheme) {
        return new Settings(scheme, Duration.ofSeconds(2), Duration.ofSeconds(4));
    }
}
