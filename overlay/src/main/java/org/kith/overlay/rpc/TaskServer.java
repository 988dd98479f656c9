package org.kith.overlay.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Preconditions;
import com.google.common.collect.ImmutableMap;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.transport.Host;
import org.kith.overlay.wire.Payload;

/**
 * Runs remote tasks at one node. A caller hears "busy" well within its timeout, and polls again; a task that nobody polls
 * any more is stopped. On the node's thread, unless said otherwise.
 */
public final class TaskServer {
    private static final int PIECE_BYTES = 1 << 20;

    /** A repeat comes within seconds. A later one runs the task again. */
    private static final int ANSWERS_KEPT = 64;

    private static final int SWEEPS_PER_TIMEOUT = 4;

    /** Longer than a call's three tries. */
    private static final int TIMEOUTS_TO_LIVE = 4;

    private record Offer<Q, A>(RemoteTask<Q, A> kind, BiFunction<Job, Q, CompletableFuture<A>> handler) {
        CompletableFuture<Reply> run(Job job, Payload question) {
            return completedFuture(question)
                    .thenCompose(sent -> handler.apply(job, sent.open(kind.question())))
                    .thenApply(answer -> {
                        Payload whole = Payload.of(kind.answer(), answer);
                        if (whole.size() <= PIECE_BYTES) {
                            return new Reply(whole, ByteString.EMPTY, 0, job.usage(), job.stage());
                        }
                        return new Reply(
                                null,
                                UnsafeByteOperations.unsafeWrap(kind.answer().encode(answer)),
                                whole.size(),
                                job.usage(),
                                job.stage());
                    });
        }
    }

    private static final class Task {
        final Job job;
        final CompletableFuture<Reply> result;
        final RemoteTask<?, ?> kind;

        /** The reply to the poll that is waiting, if it is not done. */
        CompletableFuture<Reply> awaited = completedFuture(Reply.busy(null));

        long heard;

        Task(Job job, CompletableFuture<Reply> result, RemoteTask<?, ?> kind) {
            this.job = job;
            this.result = result;
            this.kind = kind;
        }
    }

    private final OverlayNode node;
    private final Map<Integer, Offer<?, ?>> offers = new ConcurrentHashMap<>();
    private final Map<Long, Task> open = new LinkedHashMap<>();

    /** Tasks that may run only once, oldest first. */
    private final Map<Long, Task> answered = new LinkedHashMap<>();

    private Runnable lateOffers = () -> {};
    private boolean sweeping;

    /** One for a node, made before that starts. */
    public TaskServer(OverlayNode node) {
        this.node = node;
        node.serve(TaskMessages.SERVICE, (from, request) -> handle(request));
    }

    /** From any thread. The handler runs on the node's, and so must its future complete. A failure refuses the task. */
    public <Q, A> void offer(RemoteTask<Q, A> kind, BiFunction<Job, Q, CompletableFuture<A>> handler) {
        Preconditions.checkState(
                offers.put(kind.id(), new Offer<>(kind, handler)) == null, "two tasks have the id %s", kind.id());
    }

    /** Runs this whenever an unknown kind is asked for, so that an idle node need not hold all handlers. */
    public void offerOnDemand(Runnable offering) {
        lateOffers = offering;
    }

    /** A job of this node's own. From any thread. */
    public Job begin(Meter meter, Meter upkeep) {
        return new Job(node, this, meter, upkeep);
    }

    /** How many tasks are under way here, for reports. */
    public int running() {
        return (int)
                open.values().stream().filter(task -> !task.result.isDone()).count();
    }

    Host host() {
        return node.host();
    }

    CompletableFuture<Reply> handle(Request request) {
        Task known = open.getOrDefault(request.task(), answered.get(request.task()));
        if (request.kind() == TaskMessages.STOP) {
            if (known != null) {
                open.remove(request.task());
                known.job.stop();
            }
            return completedFuture(Reply.busy(null));
        }
        Task task = known != null ? known : start(request);
        task.heard = now();
        if (task.awaited.isDone() && !task.result.isDone() && !request.atOnce()) {
            task.awaited = new CompletableFuture<>();
        }
        CompletableFuture<Reply> reply =
                task.result.isDone() ? deliver(request.task(), task, request.offset()) : task.awaited;
        keepSweeping();
        return reply;
    }

    private Task start(Request request) {
        Payload question = request.question();
        if (question == null) {
            throw new KithException(
                    "it no longer knows the task, since it was restarted or heard nothing for too long");
        }
        if (!offers.containsKey(request.kind())) {
            lateOffers.run();
        }
        Offer<?, ?> offer = offers.get(request.kind());
        if (offer == null) {
            throw new KithException("it does not know this kind of task; use the same release on both sides");
        }
        Job job = begin(new Meter(), new Meter());
        Task task = new Task(job, offer.run(job, question), offer.kind);
        open.put(request.task(), task);
        Futures.detach(task.result.handle((reply, failure) -> {
            if (!task.awaited.isDone()) {
                Futures.then(
                        deliver(request.task(), task, 0), task.awaited::complete, task.awaited::completeExceptionally);
            }
            return true;
        }));
        return task;
    }

    private CompletableFuture<Reply> deliver(long id, Task task, int offset) {
        Reply all = task.result.isCompletedExceptionally() ? Reply.busy(null) : task.result.join();
        int end = (int) Math.min(all.total(), (long) offset + PIECE_BYTES);
        if (end == all.total() && open.remove(id) != null && task.kind.once()) {
            answered.put(id, task);
            if (answered.size() > ANSWERS_KEPT) {
                answered.remove(answered.keySet().iterator().next());
            }
        }
        return all.total() == 0
                ? task.result
                : completedFuture(
                        new Reply(null, all.piece().substring(offset, end), all.total(), all.usage(), all.stage()));
    }

    private void keepSweeping() {
        if (!sweeping && !(open.isEmpty() && answered.isEmpty())) {
            sweeping = true;
            node.host().schedule(timeout() / SWEEPS_PER_TIMEOUT, this::sweep);
        }
    }

    private void sweep() {
        sweeping = false;
        long expired = now() - TIMEOUTS_TO_LIVE * timeout();
        answered.values().removeIf(task -> task.heard < expired);
        for (var entry : ImmutableMap.copyOf(open).entrySet()) {
            Task task = entry.getValue();
            if (task.heard < Math.min(expired, now() - task.kind.patience().toNanos())) {
                open.remove(entry.getKey());
                task.job.stop();
            } else if (!task.awaited.isDone() && task.heard <= now() - timeout() / SWEEPS_PER_TIMEOUT) {
                task.awaited.complete(Reply.busy(task.job.stage()));
            }
        }
        keepSweeping();
    }

    private long now() {
        return node.host().network().nanos();
    }

    private long timeout() {
        return node.settings().timeout().toNanos();
    }
}
