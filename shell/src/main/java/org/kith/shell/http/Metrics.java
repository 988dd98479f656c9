package org.kith.shell.http;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.kith.overlay.link.Drop;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.Traffic;
import org.kith.overlay.transport.ZmqNetwork;

/** The figures at {@code /metrics}. Reading them sends no message and waits for no disk. */
final class Metrics {
    static final String CONTENT_TYPE = "text/plain;version=0.0.4;charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    void watch(List<PeerAccess> nodes) {
        List.of(
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new FileDescriptorMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
        Network network = nodes.get(0).withPeer(peer -> peer.node().host().network());
        count("kith.sent", "Messages sent", "Their size before sealing", network::traffic);
        if (network instanceof ZmqNetwork real) {
            count("kith.received", "Messages received", "Their size unsealed", real::received);
            for (Drop reason : Drop.values()) {
                String label = reason.name().toLowerCase(Locale.ROOT);
                count(
                        "kith.dropped",
                        "Frames and messages dropped",
                        () -> real.drops().count(reason),
                        "reason",
                        label);
            }
        }
        neighbours(nodes, "leaf_set", routes -> routes.leafSet().peers().size());
        neighbours(nodes, "near", routes -> routes.tables().near().size());
        neighbours(nodes, "far", routes -> routes.tables().far().size());
    }

    private void count(String name, String messagesHelp, String bytesHelp, Supplier<Traffic> traffic) {
        count(name + ".messages", messagesHelp, () -> traffic.get().messages());
        count(name + ".bytes", bytesHelp, () -> traffic.get().bytes());
    }

    /** Micrometer refers weakly to the measured object, so it is given the registry, which outlives the supplier. */
    private void count(String name, String help, LongSupplier value, String... tags) {
        FunctionCounter.builder(name, registry, unused -> (double) value.getAsLong())
                .description(help)
                .tags(tags)
                .register(registry);
    }

    private void neighbours(List<PeerAccess> nodes, String table, ToIntFunction<Routes> size) {
        Gauge.builder(
                        "kith.neighbours",
                        () -> nodes.stream()
                                .mapToInt(node -> node.withPeer(
                                        peer -> size.applyAsInt(peer.node().routes())))
                                .average()
                                .orElse(0))
                .description("Peers that a node knows; for a slice, the mean")
                .tag("table", table)
                .register(registry);
    }

    void served(int status, Duration time) {
        registry.timer("kith.sparql.requests", "status", String.valueOf(status)).record(time);
    }

    String text() {
        return registry.scrape();
    }
}
