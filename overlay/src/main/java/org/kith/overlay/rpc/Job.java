package org.kith.overlay.rpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.ImmutableMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Route;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.rpc.TaskMessages.Stage;
import org.kith.overlay.rpc.TaskMessages.Usage;

/**
 * One node's part in an operation that spans several, such as a search. What the remote tasks that it starts have cost
 * and missed comes back with their answers and adds up here, so the first caller's job has the totals. To stop a job
 * stops its tasks, and theirs. On the node's thread, unless said otherwise.
 */
public final class Job {
    private static final class Shared {
        final Set<String> gaps = Collections.synchronizedSet(new LinkedHashSet<>(0));
        final AtomicLong visited = new AtomicLong();
        final Map<Long, Peer> underWay = new LinkedHashMap<>(0);
        Runnable onStop = () -> {};
        Supplier<@Nullable Stage> stages = () -> null;
        boolean stopped;
    }

    private final OverlayNode node;
    private final TaskServer own;
    private final Meter meter;
    private final Meter upkeep;
    private final Shared shared;

    Job(OverlayNode node, TaskServer own, Meter meter, Meter upkeep) {
        this(node, own, meter, upkeep, new Shared());
    }

    private Job(OverlayNode node, TaskServer own, Meter meter, Meter upkeep, Shared shared) {
        this.node = node;
        this.own = own;
        this.meter = meter;
        this.upkeep = upkeep;
        this.shared = shared;
    }

    /** The same job, for work that later searches profit from. Its cost is kept apart. */
    public Job asUpkeep() {
        return new Job(node, own, upkeep, upkeep, shared);
    }

    /** Says why the answer may lack something. From any thread. */
    public void gap(String why) {
        shared.gaps.add(why);
    }

    /** From any thread. */
    public List<String> gaps() {
        return List.copyOf(shared.gaps);
    }

    /** Counts entities that a knowledge base has looked at. From any thread. */
    public void visit(long entities) {
        shared.visited.addAndGet(entities);
    }

    /** From any thread. */
    public long visited() {
        return shared.visited.get();
    }

    void whenStopped(Runnable action) {
        shared.onStop = action;
    }

    /** Each reply to the job's caller carries what this gives. */
    void reportStages(Supplier<@Nullable Stage> stages) {
        shared.stages = stages;
    }

    @Nullable
    Stage stage() {
        return shared.stages.get();
    }

    Usage usage() {
        return new Usage(meter.cost(0), upkeep.cost(0), visited(), gaps());
    }

    /** Asks the owners of keys. */
    public <Q, A> CompletableFuture<Answers<A>> ask(Service<Q, A> service, List<Question<Q>> questions) {
        return shared.stopped ? stopped() : node.ask(service, questions, meter);
    }

    /** Asks the owner of one key, and fails without an answer. */
    public <Q, A> CompletableFuture<A> ask(Id key, Service<Q, A> service, Q question) {
        return ask(service, List.of(Question.about(key, question)))
                .thenApply(answers -> answers.orThrow().get(0).content());
    }

    public CompletableFuture<Peer> ownerOf(Id key) {
        return shared.stopped ? stopped() : node.route(key, meter).thenApply(Route::owner);
    }

    /** Fails with a {@link KithException} if the peer refuses or falls silent. */
    public <Q, A> CompletableFuture<A> send(Peer to, RemoteTask<Q, A> kind, Q question) {
        long task = node.nonce();
        var answer = new CompletableFuture<A>();
        shared.underWay.put(task, to);
        poll(to, new TaskCall<>(task, kind, question), meter.hops() + (isSelf(to) ? 0 : 1), answer);
        return answer.whenComplete((value, failure) -> shared.underWay.remove(task));
    }

    private <A> void poll(Peer to, TaskCall<?, A> task, int hops, CompletableFuture<A> answer) {
        Meter charged = new Meter();
        CompletableFuture<Reply> asked = shared.stopped ? stopped() : call(to, task.nextRequest(false), charged);
        CompletableFuture<?> taken = asked.whenComplete((any, failure) -> add(meter, hops, charged.cost(0)))
                .thenAccept(reply -> task.take(reply)
                        .ifPresentOrElse(
                                whole -> {
                                    charge(requireNonNull(reply.usage()), hops);
                                    answer.complete(whole);
                                },
                                () -> poll(to, task, hops, answer)));
        Futures.then(taken, done -> {}, answer::completeExceptionally);
    }

    private void charge(Usage usage, int hops) {
        add(meter, hops + usage.cost().hops(), usage.cost());
        add(upkeep, usage.upkeep().hops(), usage.upkeep());
        visit(usage.visited());
        usage.gaps().forEach(this::gap);
    }

    private static void add(Meter to, int chain, Cost cost) {
        to.add(chain, cost.messages(), cost.bytes());
    }

    public void stop() {
        shared.stopped = true;
        shared.onStop.run();
        ImmutableMap.copyOf(shared.underWay)
                .forEach((task, peer) -> Futures.then(call(peer, Request.stop(task), meter), done -> {}, silent -> {}));
        shared.underWay.clear();
    }

    private boolean isSelf(Peer peer) {
        return peer.id().equals(node.identity().id());
    }

    private CompletableFuture<Reply> call(Peer to, Request request, Meter charged) {
        return isSelf(to)
                ? node.onNode(() -> own.handle(request))
                : node.call(to, TaskMessages.SERVICE, request, charged);
    }

    private static <T> CompletableFuture<T> stopped() {
        return failedFuture(new KithException("the search was stopped"));
    }
}
