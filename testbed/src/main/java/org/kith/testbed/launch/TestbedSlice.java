package org.kith.testbed.launch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.HashMultiset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Port;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.storage.index.Placement;
import org.kith.storage.standalone.StandaloneNode;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import org.kith.testbed.topology.Brite;
import org.kith.testbed.topology.Topology;

/**
 * Every n-th node of a testbed, in a process of its own. Ids and domains are those that {@code Testbed} gives. The node
 * at site s listens s ports after the first, on whichever machine it runs, so an address tells which delay to apply.
 */
@Internal
public final class TestbedSlice implements AutoCloseable {
    /** A launcher starts the slices in any order, and may first have to find machines for them. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final TestbedOptions options;
    private final LaunchPlan plan;
    private final List<Integer> sites;
    private final Port first;
    private final Settings settings;
    private final ZmqNetwork network;
    private final List<StandaloneNode> nodes = new ArrayList<>();

    /**
     * Refuses impossible settings, and starts nothing.
     *
     * @param options name a data folder; the transport is always TCP
     * @param index from 0
     * @param first the port of site 0, with this machine's address
     */
    public TestbedSlice(TestbedOptions options, int index, int count, Port first, @Nullable OverlayKey key) {
        this.options = options;
        this.first = first;
        Topology topology = options.topology != null
                ? Brite.read(options.topology).largestComponent()
                : Topology.plane(requireNonNull(options.nodes), options.seed);
        int size = topology.size();
        if (count > size) {
            throw new KithException(
                    "--slice " + index + "/" + count + ": there are more slices than the " + size + " nodes");
        }
        if (first.listen().port() == 0
                || Math.max(first.listen().port(), first.advertisedPort()) > Endpoint.LAST_PORT - size + 1) {
            throw new KithException("a testbed of " + size + " nodes takes as many ports in a row, the same on every"
                    + " machine; give --listen the first, such as 7000");
        }
        sites = IntStream.iterate(index, site -> site < size, site -> site + count)
                .boxed()
                .toList();
        MachineLimits.current().requireRoomForSlice(sites.size(), size);
        List<String> warnings = new ArrayList<>(topology.warnings());
        plan = LaunchPlan.of(
                topology,
                options.domains,
                Objects.requireNonNullElse(options.placement, Placement.host()),
                Transport.TCP,
                warnings);
        LinkDelay delay = options.delay ? topology.delays() : LinkDelay.NONE;
        settings =
                plan.settings(options.routing, requireNonNullElse(options.replicas, Settings.DEFAULT_REPLICAS), delay);
        network = ZmqNetwork.tcp(delay, key, address -> {
            int site = Endpoint.portOf(address) - first.advertisedPort();
            return site < size ? site : -1;
        });
    }

    /**
     * Joins the nodes one after another. Slice 0 starts the overlay, and so ignores the contacts; the others wait for one.
     *
     * @param prepare gets each node before it starts, to add services
     */
    public void start(
            List<Endpoint> contacts, Consumer<StandaloneNode> prepare, Consumer<String> warnings, Progress progress) {
        plan.warnings().forEach(warnings);
        for (int site : sites) {
            StandaloneNode node = open(site);
            nodes.add(node);
            prepare.accept(node);
            if (nodes.size() > 1) {
                node.start(List.of(Endpoint.parse(nodes.get(0).name())), Duration.ZERO, warnings);
            } else if (site == 0) {
                node.start(List.of(), Duration.ZERO, warnings);
            } else if (contacts.isEmpty() && node.isNew()) {
                throw new KithException("only slice 0 starts an overlay; give the others --join with its --listen");
            } else {
                node.start(contacts, PATIENCE, warnings);
            }
            progress.update("joining", nodes.size(), sites.size());
        }
    }

    private StandaloneNode open(int site) {
        int group = IntStream.range(0, plan.groups().size())
                .filter(candidate -> plan.groups().get(candidate).contains(site))
                .findFirst()
                .orElseThrow();
        Domain domain = DomainAllotment.of(plan, HashMultiset.create()).names().get(group);
        Identity identity = Launch.identity(
                options,
                Launch.name(plan, site),
                domain,
                group,
                plan.groups().get(group).indexOf(site));
        Path folder = requireNonNull(options.data).resolve("nodes").resolve(identity.name());
        StandaloneNode node = StandaloneNode.open(
                network, network.open(first.plus(site), site), identity, settings, plan.placement(), folder);
        if (!node.peer().node().identity().equals(identity)) {
            node.close();
            throw new KithException(folder + " is of another testbed; give the topology, --domains, --routing and"
                    + " --seed that it was made with, or another --data folder");
        }
        return node;
    }

    /** Those that have been started, in the order of their sites. */
    public List<StandaloneNode> nodes() {
        return Collections.unmodifiableList(nodes);
    }

    @Override
    public void close() {
        network.close();
        nodes.forEach(StandaloneNode::close);
    }
}
