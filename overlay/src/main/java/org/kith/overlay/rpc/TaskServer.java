package org.kith.overlay.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Preconditions;
import com.google.common.collect.ImmutableMap;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.rpc.TaskMessages.Reply;
import org.kith.overlay.rpc.TaskMessages.Request;
import org.kith.overlay.wire.Payload;

/**
 * The side of a node that runs errands. An asker hears "busy" well within its timeout, and asks again; work that
 * nobody asks after any more is stopped. On the node's thread only.
 */
public final class TaskServer {
    private static final int PIECE_BYTES = 1 << 20;

    /** A repeat comes within seconds. One that comes later is done anew, which a flood's receipts give away. */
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
                            return new Reply(whole, ByteString.EMPTY, 0, job.bill());
                        }
                        return new Reply(
                                null,
                                UnsafeByteOperations.unsafeWrap(kind.answer().encode(answer)),
                                whole.size(),
                                job.bill());
                    });
        }
    }

    private static final class Task {
        final Job job;
        final CompletableFuture<Reply> result;
        final boolean once;
        CompletableFuture<Reply> awaited = completedFuture(Reply.BUSY);
        long heard;

        Task(Job job, CompletableFuture<Reply> result, boolean once) {
            this.job = job;
            this.result = result;
            this.once = once;
        }
    }

    private final OverlayNode node;
    private final Int2ObjectMap<Offer<?, ?>> offers = new Int2ObjectOpenHashMap<>();
    private final Map<Long, Task> open = new LinkedHashMap<>();
    private final Long2ObjectLinkedOpenHashMap<Task> answered = new Long2ObjectLinkedOpenHashMap<>();
    private boolean sweeping;

    public TaskServer(OverlayNode node) {
        this.node = node;
    }

    /** Before the node starts. Its errands need not be made until the first request comes. */
    public static void serve(OverlayNode node, Supplier<TaskServer> tasks) {
        node.serve(TaskMessages.SERVICE, (from, request) -> tasks.get().handle(request));
    }

    /** The handler runs on the node's thread. A failure refuses the errand. */
    public <Q, A> void offer(RemoteTask<Q, A> kind, BiFunction<Job, Q, CompletableFuture<A>> handler) {
        Preconditions.checkState(
                offers.put(kind.id(), new Offer<>(kind, handler)) == null, "two errands are %s", kind.id());
    }

    /** A job of this node's own. From any thread. */
    public Job begin(Meter meter, Meter upkeep) {
        return new Job(node, this, meter, upkeep);
    }

    /** How many errands are under way here, for reports. */
    public int running() {
        return (int)
                open.values().stream().filter(task -> !task.result.isDone()).count();
    }

    CompletableFuture<Reply> handle(Request request) {
        Task known = open.getOrDefault(request.task(), answered.get(request.task()));
        if (request.kind() == TaskMessages.STOP) {
            if (known != null) {
                open.remove(request.task());
                known.job.stop();
            }
            return completedFuture(Reply.BUSY);
        }
        Task task = known != null ? known : start(request);
        task.heard = now();
        if (task.result.isDone()) {
            CompletableFuture<Reply> reply = deliver(request.task(), task, request.offset());
            keepSweeping();
            return reply;
        }
        if (task.awaited.isDone()) {
            task.awaited = new CompletableFuture<>();
        }
        keepSweeping();
        return task.awaited;
    }

    private Task start(Request request) {
        Offer<?, ?> offer = offers.get(request.kind());
        Payload question = request.question();
        if (offer == null || question == null) {
            throw new KithException(
                    offer == null ? "it does not know this kind of search" : "it has lost the work in hand");
        }
        Job job = begin(new Meter(), new Meter());
        Task task = new Task(job, offer.run(job, question), offer.kind.once());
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
        Reply all = task.result.isCompletedExceptionally() ? Reply.BUSY : task.result.join();
        int end = (int) Math.min(all.total(), (long) offset + PIECE_BYTES);
        if (end == all.total() && open.remove(id) != null && task.once) {
            answered.put(id, task);
            if (answered.size() > ANSWERS_KEPT) {
                answered.removeFirst();
            }
        }
        return all.total() == 0
                ? task.result
                : completedFuture(new Reply(null, all.piece().substring(offset, end), all.total(), all.bill()));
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
            if (task.heard < expired) {
                open.remove(entry.getKey());
                task.job.stop();
            } else if (task.heard <= now() - timeout() / SWEEPS_PER_TIMEOUT) {
                task.awaited.complete(Reply.BUSY);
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
