package org.kith.testbed;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.node.Settings;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;
import org.kith.storage.index.Placement;

/** What to launch. A setting that is null is not given: it has its default, or what the data folder remembers. */
public final class TestbedOptions {
    @Internal
    public @Nullable Path topology;

    @Internal
    public @Nullable Integer nodes;

    @Internal
    public @Nullable Integer domains;

    @Internal
    public @Nullable Integer replicas;

    @Internal
    public @Nullable Path data;

    @Internal
    public @Nullable Placement placement;

    @Internal
    public Transport transport = Transport.AUTO;

    @Internal
    public RoutingScheme routing = new Schemes().named(Schemes.DEFAULT);

    @Internal
    public long seed = 1;

    @Internal
    public boolean delay = true;

    boolean storage = true;
    List<Path> load = List.of();

    /** One node for each node of a BRITE file's largest component. */
    public TestbedOptions topology(@Nullable Path file) {
        topology = file;
        return this;
    }

    /** So many nodes on a random plane, in place of a topology. With neither there are 16. */
    public TestbedOptions nodes(@Nullable Integer count) {
        nodes = count;
        return this;
    }

    /** By default one for each autonomous system, or about √N where the topology has no useful ones. */
    public TestbedOptions domains(@Nullable Integer count) {
        domains = count;
        return this;
    }

    /** The folder in which the nodes keep their state. Launched on it again, a testbed comes back as it was. */
    public TestbedOptions data(@Nullable Path folder) {
        data = folder;
        return this;
    }

    /** The domain rule; by default {@link Placement#host}. */
    public TestbedOptions placement(@Nullable Placement rule) {
        placement = rule;
        return this;
    }

    /** On how many nodes each record is kept; by default three. */
    public TestbedOptions replicas(@Nullable Integer count) {
        replicas = count == null ? null : Settings.requireReplicas(count);
        return this;
    }

    public TestbedOptions transport(Transport chosen) {
        transport = chosen;
        return this;
    }

    public TestbedOptions routing(RoutingScheme scheme) {
        routing = scheme;
        return this;
    }

    public TestbedOptions seed(long value) {
        seed = value;
        return this;
    }

    /** Whether messages take the topology's shortest-path delay. */
    public TestbedOptions delay(boolean delayed) {
        delay = delayed;
        return this;
    }

    /** Without storage the nodes only route, and launch sooner. A data folder or files to load turn it on again. */
    public TestbedOptions storage(boolean wanted) {
        storage = wanted;
        return this;
    }

    /** Files to load at launch, each into another node. New domains are named and sized after the data. */
    public TestbedOptions load(List<Path> files) {
        load = List.copyOf(files);
        return this;
    }

    @Internal
    public boolean hasStorage() {
        return storage || data != null || !load.isEmpty();
    }
}
