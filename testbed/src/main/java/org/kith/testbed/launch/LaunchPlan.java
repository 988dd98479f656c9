package org.kith.testbed.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Settings;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Network;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.storage.index.Placement;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import org.kith.testbed.topology.Brite;
import org.kith.testbed.topology.Topology;

/**
 * Options worked out into a testbed that can be launched.
 *
 * @param groups the sites of each domain, largest first
 */
public record LaunchPlan(
        Topology topology,
        List<List<Integer>> groups,
        Placement placement,
        Transport transport,
        List<String> warnings) {
    private static final int DEFAULT_NODES = 16;

    /** Refuses impossible settings before any work is done. */
    public static LaunchPlan of(TestbedOptions options, @Nullable DataFolder folder, MachineLimits machine) {
        if (options.topology != null && options.nodes != null) {
            throw new KithException("give --topology or --nodes, not both");
        }
        DataFolder.Shape stored = folder == null ? null : folder.shape();
        Path file = options.topology;
        if (file == null && folder != null && stored != null && stored.hasTopology()) {
            file = folder.topology();
        }
        List<String> warnings = new ArrayList<>();
        Topology fromFile = file == null ? null : Brite.read(file).largestComponent();
        int nodes = options.nodes != null
                ? options.nodes
                : fromFile != null ? fromFile.size() : stored != null ? stored.nodes() : DEFAULT_NODES;
        if (folder != null) {
            folder.requireSame("nodes", nodes, DataFolder.Shape::nodes);
            if (options.domains != null) {
                folder.requireSame("domains", options.domains, DataFolder.Shape::domains);
            }
        }
        Transport transport = machine.choose(options.transport, nodes, folder != null, warnings::add);
        Topology topology =
                fromFile != null ? fromFile : Topology.plane(nodes, stored == null ? options.seed : stored.seed());
        warnings.addAll(0, topology.warnings());
        Placement placement = folder == null
                ? Objects.requireNonNullElse(options.placement, Placement.host())
                : folder.placement(options.placement);
        Integer domains = stored == null ? options.domains : Integer.valueOf(stored.domains());
        return of(topology, domains, placement, transport, warnings);
    }

    /** Under an ontology there is a domain for each cluster, unless the topology or the user says otherwise. */
    static LaunchPlan of(
            Topology topology,
            @Nullable Integer wanted,
            Placement placement,
            Transport transport,
            List<String> warnings) {
        int clusters = placement.clusters().size();
        Integer domains = clusters > 0 && wanted == null && !DomainLayout.hasSystems(topology)
                ? Integer.valueOf(Math.min(clusters, topology.size()))
                : wanted;
        List<List<Integer>> groups = DomainLayout.groups(topology, domains, warnings::add);
        if (clusters > 0 && groups.size() > clusters) {
            warnings.add("the upper ontology has only " + clusters + " clusters, so there are " + clusters
                    + " domains and not " + groups.size());
        }
        return new LaunchPlan(topology, groups, placement, transport, warnings);
    }

    public Network network(LinkDelay delay) {
        return switch (transport) {
            case TCP -> ZmqNetwork.tcp(delay);
            case INPROC -> ZmqNetwork.inproc(delay);
            case SIM, AUTO -> new SimNetwork(delay, false);
        };
    }

    /** The usual times, stretched where the topology is so slow that a live node would seem dead. */
    public Settings settings(RoutingScheme scheme, int replicas, LinkDelay delay) {
        Settings usual = Settings.of(scheme);
        long farthest = IntStream.range(0, topology.size())
                .mapToLong(site -> delay.nanos(0, site))
                .max()
                .orElse(0);
        long stretch = 1 + 10 * farthest / usual.timeout().toNanos();
        return new Settings(
                scheme, usual.timeout().multipliedBy(stretch), usual.upkeep().multipliedBy(stretch), replicas);
    }
}
