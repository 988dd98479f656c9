package org.kith.storage.standalone;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.kith.overlay.Futures;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.RoutingScheme;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.NodeStore;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.Host;
import org.kith.overlay.transport.Port;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;
import org.kith.storage.index.Placement;
import org.kith.storage.kb.KnowledgeBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * An {@link RdfPeer} on a TCP port and a data folder. Once started it keeps looking for the neighbours that it has
 * lost, finishes any publishing that was cut short, and restores lost keys. Its methods block, and any thread may call them.
 */
public final class StandaloneNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StandaloneNode.class);

    /** Longer than a greeting takes to fail, so that membership comes to rest in between. */
    private static final Duration CARE = Duration.ofSeconds(10);

    private final ZmqNetwork network;
    private final RdfPeer peer;

    private final OverlayMembership membership;
    private final Census census;
    private final RemoteRepair rounds;
    private Multiset<String> troubles = HashMultiset.create();
    private final AtomicReference<Set<Peer>> neighbours = new AtomicReference<>(Set.of());
    private final ExecutorService threads = Executors.newCachedThreadPool(new ThreadFactoryBuilder()
            .setNameFormat("kith-node-%d")
            .setDaemon(true)
            .build());
    private final ScheduledExecutorService caretaker = Executors.newScheduledThreadPool(
            2,
            new ThreadFactoryBuilder()
                    .setNameFormat("kith-care-%d")
                    .setDaemon(true)
                    .build());

    private StandaloneNode(ZmqNetwork network, RdfPeer peer, OverlayMembership membership) {
        this.network = network;
        this.peer = peer;

        this.membership = membership;
        census = new Census(peer, membership, threads);
        rounds = new RemoteRepair(peer, name(), this::tend, threads);
        peer.services().rename(name());
        peer.node().onCellChange(() -> inBackground(this::remember));
    }

    /** For an overlay with the default domain rule and number of replicas. */
    public static StandaloneNode open(ZmqNetwork network, Port port, Domain domain, Path folder) {
        return open(network, port, new Standing(domain, Placement.host()), Settings.DEFAULT_REPLICAS, folder);
    }

    /**
     * Takes the port and the folder. The node answers nobody before {@link #start}, so services can be added. The network
     * stays the caller's to close.
     */
    public static StandaloneNode open(ZmqNetwork network, Port port, Standing standing, int replicas, Path folder) {
        Domain domain = standing.domain();
        Host host = network.open(port, 0);
        RoutingScheme scheme = new Schemes().named(Schemes.DEFAULT);
        var id = new Id(scheme.ring(domain), new SecureRandom().nextLong());
        StandaloneNode node = open(
                network,
                host,
                new Identity(Endpoint.show(host.address()), domain, id),
                Settings.of(scheme).withReplicas(replicas),
                standing.rule(),
                folder);
        Domain stored = node.peer.node().identity().domain();
        if (!stored.equals(domain)) {
            node.close();
            throw new KithException("--domain " + domain + ": " + folder + " holds a node of " + stored
                    + "; give that domain, or another --data folder");
        }
        return node;
    }

    /** The same on a host that the network has opened. A folder that has been used before keeps its own identity. */
    @Internal
    public static StandaloneNode open(
            ZmqNetwork network, Host host, Identity ifNew, Settings settings, Placement rule, Path folder) {
        Deque<Runnable> undo = new ArrayDeque<>();
        try {
            NodeStore store = NodeStore.open(folder, ifNew);
            undo.push(store::close);
            var membership = new OverlayMembership(folder);
            undo.push(membership::close);
            Placement placement = Placement.of(
                    folder, membership.standing().map(Standing::rule).orElse(null), rule);
            var node = new OverlayNode(host, store, settings, new SplittableRandom());
            KnowledgeBase base = KnowledgeBase.onDisk(folder.resolve("kb"));
            undo.push(base::close);
            // Opens it, so that a damaged one is refused now.
            LOG.debug("{} holds {} quads", folder, base.size());
            return new StandaloneNode(network, new RdfPeer(node, base, folder, placement), membership);
        } catch (RuntimeException e) {
            undo.forEach(Runnable::run);
            throw e;
        }
    }

    /**
     * Joins through a contact or a former neighbour. A new node without contacts founds an overlay, and a former member
     * whom nobody answers starts alone.
     *
     * @param patience how long a new node keeps trying contacts that are not up yet
     */
    public void start(List<Endpoint> contacts, Duration patience, Consumer<String> warnings) {
        if (contacts.stream().map(Endpoint::address).anyMatch(peer.node().peer().address()::equals)) {
            throw new KithException("--join " + name() + " is this node itself; name another, or leave --join out");
        }
        try {
            new Bootstrap(peer, membership, network.key(), threads, warnings).run(contacts, patience);
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
        lookForOthers();
        peer.services().resume();
        if (peer.unfinished()) {
            peer.catchUp()
                    .ifPresent(why -> warnings.accept(
                            "a load was cut short, and will be finished when the other nodes are back: " + why));
        }
        repeat(this::lookForOthers);
        repeat(this::care);
        // Not waited for, since it may need nodes that are started after this one.
        inBackground(this::care);
    }

    private void inBackground(Runnable chore) {
        try {
            caretaker.execute(() -> attempt(chore));
        } catch (RejectedExecutionException e) {
            LOG.debug("The node is closing", e);
        }
    }

    private void repeat(Runnable chore) {
        var unused = caretaker.scheduleWithFixedDelay(
                () -> attempt(chore), CARE.toNanos(), CARE.toNanos(), TimeUnit.NANOSECONDS);
    }

    private static void attempt(Runnable chore) {
        try {
            chore.run();
        } catch (KithException | CancellationException e) {
            LOG.info("Will try again: {}", e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("A background task failed", e);
        }
    }

    private void remember() {
        List<Peer> now = peer.node().routes().leafSet().peers();
        membership.remember(now);
        Set<Peer> before = requireNonNull(neighbours.getAndSet(Set.copyOf(now)));
        if (!before.equals(Set.copyOf(now))) {
            LOG.atLevel(now.size() < before.size() || before.isEmpty() ? Level.INFO : Level.DEBUG)
                    .log(
                            "The leaf set of {} is now {}",
                            name(),
                            now.stream()
                                    .map(one -> Endpoint.show(one.address()))
                                    .toList());
        }
    }

    /** Whether the folder has never belonged to an overlay. */
    @Internal
    public boolean isNew() {
        return membership.overlay().isEmpty();
    }

    private void lookForOthers() {
        remember();
        Futures.detach(peer.node().lookFor(membership.acquaintances()));
    }

    /** Most troubles pass in a moment, so one is logged when it is still there the next time, and only then. */
    private synchronized void care() {
        Multiset<String> before = troubles;
        troubles = HashMultiset.create();
        for (String trouble : care(Recovery.NONE)) {
            troubles.setCount(trouble, before.count(trouble) + 1);
            if (before.count(trouble) == 1) {
                LOG.warn("Will keep trying: {}", trouble);
            }
        }
    }

    private List<String> care(Recovery recovery) {
        return peer.node().hasLeft()
                ? List.of()
                : Stream.concat(peer.recover(recovery).stream(), peer.catchUp().stream())
                        .toList();
    }

    /** Where it listens, as {@code HOST:PORT}. */
    public String name() {
        return Endpoint.show(peer.node().peer().address());
    }

    public RdfPeer peer() {
        return peer;
    }

    /**
     * Has every node that can be reached do now what it would by itself: find lost neighbours, build its tables, fill
     * its replicas and finish publishing. Gives what is still amiss after that.
     */
    public List<String> settle(Recovery recovery) {
        network.await(peer.node().lookFor(membership.acquaintances()));
        return rounds.settle(recovery);
    }

    private List<String> tend(Recovery recovery) {
        var lost = peer.node().lookFor(membership.acquaintances());
        network.await(peer.node().checkLeafSet());
        network.await(lost);
        network.await(peer.node().refresh());
        network.await(peer.share().settle(recovery.presumption(), false));
        return care(recovery);
    }

    /** The faults in the rings and replicas of all nodes that can be reached. */
    public List<String> check() {
        return rounds.check();
    }

    /** Leaves the overlay, and returns when others have taken its records over. What it has published stays. */
    public void retire() {
        if (peer.node().routes().leafSet().peers().isEmpty()) {
            throw new KithException(name() + " knows no other node that could take its keys");
        }
        network.await(peer.leave());
    }

    /** Asks every member that can be reached. Former neighbours that are silent are listed too. */
    public Costed<List<NodeStatus>> census() {
        List<Peer> known = new ArrayList<>(membership.acquaintances());
        known.add(peer.node().peer());
        return Costed.of(network, meter -> census.take(known, meter));
    }

    /** A member's domain, which its id shows only as a hash. Empty if it does not answer. */
    @Internal
    public Optional<Domain> domainOf(Peer member) {
        return census.domain(member);
    }

    /** Closes the stores. The node keeps its keys, and the others miss them until it is back. */
    @Override
    public void close() {
        threads.shutdownNow();
        caretaker.shutdownNow();
        var unused = Uninterruptibles.awaitTerminationUninterruptibly(caretaker, Duration.ofSeconds(3));
        try {
            peer.close();
        } finally {
            membership.close();
        }
    }
}
