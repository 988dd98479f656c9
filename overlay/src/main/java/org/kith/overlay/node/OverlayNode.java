package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.base.Preconditions;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.StoppedException;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Routes;
import org.kith.overlay.state.Identity;
import org.kith.overlay.state.NodeStore;
import org.kith.overlay.transport.Host;
import org.kith.overlay.transport.Traffic;

/**
 * One member of an overlay. Methods that return a future may be called from any thread; the future completes on the
 * node's thread, so what is chained to it must not block. Wait with {@link #await}.
 */
public final class OverlayNode implements AutoCloseable {

    private final Host host;
    private final Identity identity;
    private final Settings settings;
    private final @Nullable NodeStore store;
    private final PendingRequests requests;
    private final Handlers handlers;
    private final Membership membership;
    private final Router router;
    private final JoinAndLeave joinAndLeave;
    private final RingMerge ringMerge;
    private final Upkeep upkeep;

    /** Until it has its leaf set a node does not know what it owns, so routed messages wait. */
    private final CompletableFuture<Boolean> placed = new CompletableFuture<>();

    private volatile boolean listening;
    private volatile boolean closed;

    /** A node that keeps nothing on disk. The random source becomes the node's own. */
    public OverlayNode(Host host, Identity identity, Settings settings, RandomGenerator random) {
        this(host, identity, null, settings, random);
    }

    /** A node that keeps its state in a store, which it closes with itself. */
    public OverlayNode(Host host, NodeStore store, Settings settings, RandomGenerator random) {
        this(host, store.identity(), store, settings, random);
    }

    private OverlayNode(
            Host host, Identity identity, @Nullable NodeStore store, Settings settings, RandomGenerator random) {
        this.host = host;
        this.identity = identity;
        this.store = store;
        this.settings = settings;
        requests = new PendingRequests(host, new Peer(identity.id(), host.address()), settings.timeout(), random);
        handlers = new Handlers(requests);
        membership = new Membership(requests);
        router = new Router(requests, membership, handlers, settings.scheme());
        joinAndLeave = new JoinAndLeave(requests, router, membership, handlers, settings.scheme());
        ringMerge = new RingMerge(requests, membership, settings.scheme().name(), random);
        upkeep = new Upkeep(
                host,
                settings,
                membership,
                new MessageProber(requests, router, membership, random, new Meter(), false),
                ringMerge,
                store);
    }

    public Identity identity() {
        return identity;
    }

    public Peer peer() {
        return requests.self();
    }

    public Settings settings() {
        return settings;
    }

    public Host host() {
        return host;
    }

    /** What the node knows now, for reports. From any thread. */
    @Internal
    public Routes routes() {
        return membership.routes();
    }

    /**
     * The bytes a second that this node's upkeep causes on all links: what its last whole round cost, spread over the
     * mean time between rounds, and its checks in between. Empty before the first. From any thread.
     */
    @Internal
    public OptionalDouble upkeepRate() {
        return upkeep.rate();
    }

    /** All that it has sent, upkeep included. On the node's thread only. */
    @Internal
    public Traffic sent() {
        return requests.sent();
    }

    /** All that it has received. On the node's thread only. */
    @Internal
    public Traffic received() {
        return requests.received();
    }

    /** From any thread. */
    public boolean hasLeft() {
        return membership.hasLeft();
    }

    /** The keys that it owns; none before it has joined or after it has left. On the node's thread only. */
    @Internal
    public Optional<Cell> cell() {
        return placed.isDone() && !membership.hasLeft()
                ? Optional.of(routes().leafSet().cell())
                : Optional.empty();
    }

    /**
     * The listener runs on the node's thread when it has joined, and whenever its keys change after that. To be called
     * before the node starts, as are the methods below that add a listener or a handler.
     */
    @Internal
    public void onCellChange(Runnable listener) {
        membership.onCellChange(oncePlaced(listener));
    }

    /** The listener runs on the node's thread when it has joined, and whenever its leaves or bridges change. */
    @Internal
    public void onLeafSetChange(Runnable listener) {
        membership.onLeafSetChange(oncePlaced(listener));
    }

    /** Runs the listener when the node has its place, and gives one that does nothing before that. */
    private Runnable oncePlaced(Runnable listener) {
        Futures.detach(placed.thenRun(listener));
        return () -> {
            if (placed.isDone()) {
                listener.run();
            }
        };
    }

    /** Answers {@link #call}s. A handler that fails refuses the call. */
    public <Q, A> void serve(Service<Q, A> service, BiFunction<Peer, Q, CompletableFuture<A>> handler) {
        handlers.serve(service, handler);
    }

    /** Answers {@link #ask}s about this node's keys, one answer for each question. A failure refuses them all. */
    public <Q, A> void serveKeys(
            Service<Q, A> service, Function<List<Question<Q>>, CompletableFuture<List<A>>> handler) {
        handlers.serveKeys(service, handler);
    }

    /** The same, for a handler that needs to know who asks, or that causes messages itself. */
    @Internal
    public <Q, A> void serveKeys(
            Service<Q, A> service, BiFunction<Delivery, List<Question<Q>>, CompletableFuture<List<A>>> handler) {
        handlers.serveKeys(service, handler);
    }

    /** A number that neither another node nor an earlier life of this one is likely to have given. A seed fixes it. */
    @Internal
    public long nonce() {
        return requests.nonce();
    }

    /** Sets the fencing token above any that the node had before it restarted. */
    @Internal
    public void firstFencingToken(long number) {
        requests.fencingToken(number);
    }

    /**
     * Raises this node's fencing token, which says that all its writes so far are finished. An owner that has seen the
     * new token refuses late repeats of older writes, which could bring back what has been deleted since. For one
     * thread at a time.
     */
    public void beginEra() {
        requests.fencingToken(requests.fencingToken() + 1);
    }

    /** Starts as the first node of an overlay. */
    public CompletableFuture<?> found() {
        listen();
        return onNode(() -> {
            placed.complete(true);
            return upkeep.start();
        });
    }

    /**
     * Starts by joining through whichever contact answers first, and completes once the tables are built.
     *
     * @param contacts addresses of any members; with none, the neighbours that the node's store remembers
     */
    public CompletableFuture<?> join(List<String> contacts) {
        Set<String> all = new LinkedHashSet<>(contacts);
        if (store != null && contacts.isEmpty()) {
            store.remembered().neighbours().forEach(peer -> all.add(peer.address()));
        }
        all.remove(host.address());
        if (all.isEmpty()) {
            return failedFuture(new KithException("cannot join: no other member's address is known"));
        }
        listen();
        return onNode(() -> joinAndLeave
                .enter(List.copyOf(all))
                .thenCompose(firstOfDomain -> {
                    placed.complete(true);
                    return firstOfDomain ? joinAndLeave.announce(false) : completedFuture(true);
                })
                .thenCompose(announced -> upkeep.start()));
    }

    /** A node that has failed to join may try again, or start alone. */
    private void listen() {
        if (!listening) {
            listening = true;
            host.listen(this::receive);
        }
    }

    /** Greets those of some former neighbours who live, so that parts of a ring find each other. */
    @Internal
    public CompletableFuture<?> lookFor(List<Peer> peers) {
        return onNode(() -> ringMerge.lookForStrangers(peers));
    }

    /** Greets its leaves and bridges now, and looks for those that it has lost. */
    @Internal
    public CompletableFuture<?> checkLeafSet() {
        return onNode(ringMerge::checkLeafSet);
    }

    /** For a node that has stopped: its leaves and bridges, and those that it had lost. */
    @Internal
    public List<Peer> acquaintances() {
        Preconditions.checkState(closed, "the node is running");
        return Stream.concat(membership.missing().stream(), routes().leafSet().peers().stream())
                .toList();
    }

    /** Has the node try these members from time to time until they answer, as it does those that it has lost. */
    @Internal
    public void keepLookingFor(List<Peer> peers) {
        host.execute(() -> peers.forEach(membership::addMissing));
    }

    /** Completes when so much of the network's time has passed, unless the node stops before. */
    @Internal
    public CompletableFuture<?> after(Duration time) {
        return onNode(() -> {
            CompletableFuture<Boolean> over = new CompletableFuture<>();
            host.schedule(time.toNanos(), () -> over.complete(true));
            return over;
        });
    }

    /** Does a whole round of upkeep now. */
    @Internal
    public CompletableFuture<?> refresh() {
        return onNode(upkeep::refresh);
    }

    /** Gives up the node's keys and says goodbye. It can still ask, and hand its records over, until it is closed. */
    public CompletableFuture<?> leave() {
        return onNode(joinAndLeave::leave);
    }

    /** Asks one peer. Fails with a {@link KithException} if it refuses or stays silent. */
    public <Q, A> CompletableFuture<A> call(Peer to, Service<Q, A> service, Q question, Meter meter) {
        return onNode(() -> {
            int hops = meter.hops() + 1;
            return DirectRequest.start(requests, to.address(), to.id(), service, question, meter)
                    .thenApply(reply -> {
                        meter.add(hops, 0, 0);
                        return reply.content();
                    });
        });
    }

    /** Asks the owners of keys. Questions travel together for as long as their routes are the same. */
    public <Q, A> CompletableFuture<Answers<A>> ask(Service<Q, A> service, List<Question<Q>> questions, Meter meter) {
        return onNode(() -> new RoutedRequest<>(requests, router, service, questions, meter, false).start());
    }

    /** Sends a message to the owner of a key, and tells the way that it took. */
    public CompletableFuture<Route> route(Id key, Meter meter) {
        return onNode(() -> {
            var asking = new RoutedRequest<>(
                    requests, router, Protocol.PING, List.of(Question.about(key, Service.NOTHING)), meter, true);
            return asking.start()
                    .thenApply(answers -> new Route(answers.orThrow().get(0).owner(), asking.steps(), asking.tries()));
        });
    }

    /** Waits for one of the node's futures. Only for threads outside the nodes; the simulator runs in here. */
    public <T> T await(CompletableFuture<T> future) {
        return host.network().await(future);
    }

    /** Starts a task on the node's thread, for services that keep state there. Fails if the node has stopped. */
    @Internal
    public <T> CompletableFuture<T> onNode(Supplier<CompletableFuture<T>> task) {
        return closed
                ? failedFuture(new StoppedException())
                : completedFuture(task).thenComposeAsync(Supplier::get, host::execute);
    }

    private void receive(Envelope envelope, int bytes) {
        requests.countReceived(bytes);
        if (envelope.version() != Envelope.VERSION
                || (envelope.to() != null && !envelope.to().equals(identity.id()))) {
            return;
        }
        Peer from = envelope.from();
        if (envelope.message() instanceof Message.Call call) {
            if (membership.hasLeft() && Protocol.isForMembers(call)) {
                handlers.refuse(from, call, "it has left the overlay");
            } else {
                handlers.answer(from, call);
            }
            if (membership.hasLeft() && Protocol.isOfAService(call)) {
                Futures.detach(joinAndLeave.sayGoodbye(from));
            }
        } else if (envelope.message() instanceof Message.Routed routed) {
            if (membership.hasLeft()) {
                Futures.detach(joinAndLeave.sayGoodbye(from));
            }
            if (placed.isDone()) {
                router.receive(routed, bytes);
            } else {
                Futures.detach(placed.thenRun(() -> router.receive(routed, bytes)));
            }
        } else {
            requests.reply(from, envelope.message(), bytes);
        }
    }

    /** Stops at once. To the others this is a crash, unless the node has left. Not on the node's thread. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        host.close();
        requests.abandonAll(StoppedException.REASON);
        if (store != null) {
            store.save(routes());
            store.close();
        }
    }
}
