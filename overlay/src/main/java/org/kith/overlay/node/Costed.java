package org.kith.overlay.node;

import java.time.Duration;
import java.util.function.Function;
import org.kith.overlay.Cost;
import org.kith.overlay.Meter;
import org.kith.overlay.transport.Network;

/** A result, and what it cost. */
public record Costed<T>(T value, Cost cost) {
    /** Runs a blocking operation with a fresh meter, timed on the network's clock. */
    public static <T> Costed<T> of(Network network, Function<Meter, T> operation) {
        Meter meter = new Meter();
        long start = network.nanos();
        T value = operation.apply(meter);
        return new Costed<>(
                value, meter.cost(Duration.ofNanos(network.nanos() - start).toMillis()));
    }
}
