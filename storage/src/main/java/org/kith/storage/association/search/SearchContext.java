package org.kith.storage.association.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.graph.TermTable;

/**
 * One search at the node that asks: its job, its time and memory limits, and its notes and steps. For one thread
 * outside the nodes. Long or blocking methods throw {@link SearchStopped} once a limit is reached or the thread is
 * interrupted.
 */
public final class SearchContext implements AutoCloseable {
    /** How long a stopped search may still spend on what it has gathered. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private static final String CANCELLED = "the search was cancelled";

    /** What a knowledge base has sent. */
    private record Arrival(String source, PackedTriples triples) {}

    private final SearchNode searchNode;
    private final Job job;
    private final Duration timeLimit;
    private final long memory;
    private final TermTable terms = new TermTable();
    private final List<String> steps = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
    private final AtomicLong arrivedBytes = new AtomicLong();
    private final CompletableFuture<SearchStopped> halt = new CompletableFuture<>();
    private long deadline;
    private long fetched;
    private long reserved;

    /** The time limit is in real time, also under the simulator, and the memory in bytes. */
    public SearchContext(SearchNode searchNode, Job job, Duration timeLimit, long memory) {
        this.searchNode = searchNode;
        this.job = job;
        this.timeLimit = timeLimit;
        this.memory = memory;
        deadline = System.nanoTime() + timeLimit.toNanos();
        var unused = halt.completeOnTimeout(outOfTime(), timeLimit.toNanos(), TimeUnit.NANOSECONDS);
    }

    private SearchStopped outOfTime() {
        return new SearchStopped("the search was stopped at its time limit of " + timeLimit.toMillis() / 1e3
                + " s; lower -k, or raise --time-limit");
    }

    private SearchStopped outOfMemory() {
        return new SearchStopped("the search was stopped at its memory limit of " + (memory >> 20)
                + " MiB; lower -k, or raise --memory");
    }

    public SearchNode searchNode() {
        return searchNode;
    }

    public Job job() {
        return job;
    }

    public TermTable terms() {
        return terms;
    }

    public long memory() {
        return memory;
    }

    /** How many triples have been gathered. */
    public long fetched() {
        return fetched;
    }

    Duration timeLeft() {
        return Duration.ofNanos(deadline - System.nanoTime());
    }

    /** Records a step, for explanations. */
    public void step(String what) {
        steps.add(what);
    }

    public List<String> steps() {
        return List.copyOf(steps);
    }

    /** Records what users should know, although the answer is complete. */
    public void note(String what) {
        notes.add(what);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Starts some work on the node's thread, and waits for it. */
    public <T> T await(Supplier<CompletableFuture<T>> work) {
        if (halt.isDone()) {
            throw halt.join();
        }
        check();
        CompletableFuture<T> result = searchNode.node().onNode(work);
        try {
            searchNode.node().await(CompletableFuture.anyOf(result, halt));
        } catch (CancellationException e) {
            throw cancelled();
        }
        if (!result.isDone()) {
            throw halt.join();
        }
        return Futures.get(result);
    }

    /** Takes triples for the {@link #gather} that is under way. From any thread. */
    public void arrive(String source, PackedTriples triples) {
        if (!halt.isDone()) {
            arrivals.add(new Arrival(source, triples));
            if (arrivedBytes.addAndGet(triples.bytes()) > memory) {
                halt.complete(outOfMemory());
            }
        }
    }

    /** Waits as {@link #await} does, and adds the triples that {@link #arrive} meanwhile to an edge buffer, even on a halt. */
    public <T> T gather(EdgeBuffer into, Supplier<CompletableFuture<T>> work) {
        T result;
        int before = into.size();
        try {
            result = await(work);
        } finally {
            while (!arrivals.isEmpty() && into.footprint() <= memory) {
                Arrival next = arrivals.remove();
                into.add(next.triples, next.source);
            }
            fetched += into.size() - before;
            arrivals.clear();
            arrivedBytes.set(0);
        }
        checkMemory(into.footprint());
        if (halt.isDone()) {
            throw halt.join();
        }
        return result;
    }

    /** Sends each of some knowledge bases its question, and gathers the edges that they answer with. */
    public <Q> void retrieve(RemoteTask<Q, PackedTriples> kind, Map<Long, Q> questions, EdgeBuffer into) {
        gather(
                        into,
                        () -> searchNode
                                .bases()
                                .askEach(job, kind, questions, (record, edges) -> arrive(record.name(), edges)))
                .forEach(silence -> job.gap(silence.gap()));
        step(questions.size() + " knowledge bases returned " + into.size() + " edges");
    }

    public void checkMemory(long bytes) {
        if (bytes > memory) {
            halt.complete(outOfMemory());
            throw halt.join();
        }
    }

    /** Reserves memory for one more result. If there is none, the answer gets a gap and the search goes on. */
    public boolean reserve(long bytes) {
        if (reserved + bytes > memory) {
            job.gap("the list was cut at the memory limit of " + (memory >> 20)
                    + " MiB; lower --limit, or raise --memory");
            return false;
        }
        reserved += bytes;
        return true;
    }

    /** Throws if the search must stop. Long loops on the asker's thread call this. */
    public void check() {
        if (Thread.interrupted()) {
            throw cancelled();
        }
        if (System.nanoTime() - deadline > 0) {
            halt.complete(outOfTime());
            throw halt.join();
        }
    }

    SearchStopped cancelled() {
        halt.complete(new SearchStopped(CANCELLED));
        return halt.join();
    }

    /**
     * Does some work, and turns its halt or its failure on the network into a gap. After a halt every peer is told to
     * stop, and nothing more is sent.
     *
     * @return whether the work came to its end
     */
    public boolean attempt(Runnable work) {
        try {
            work.run();
            return true;
        } catch (KithException e) {
            if (e instanceof InvalidSearch) {
                throw e;
            }

            job.gap(String.valueOf(e.getMessage()));
        } catch (SearchStopped e) {
            job.gap(String.valueOf(e.getMessage()));
            searchNode.node().host().execute(job::stop);
            deadline = System.nanoTime() + GRACE.toNanos();
        }
        return false;
    }

    @Override
    public void close() {
        halt.complete(new SearchStopped("the search is over"));
    }
}
