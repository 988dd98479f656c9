package org.kith.storage.association.search;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.transport.Host;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.directory.BaseRegistration;
import org.kith.storage.association.graph.LocalGraph;

/** The graph of a node's own knowledge base. It is read when a search first needs it, and again after a change. */
public final class OwnGraph {
    /** Looking up entities in a graph this small takes less than handing the work to another thread. */
    private static final int SMALL = 20_000;

    private record Read(long revision, LocalGraph graph) {}

    private final Host host;
    private final BaseRegistration listing;
    private volatile @Nullable Read last;

    OwnGraph(Host host, BaseRegistration listing) {
        this.host = host;
        this.listing = listing;
    }

    /** Works on the graph, off the node's thread. Refuses if there is none: others would not ask an empty one. */
    public <T> CompletableFuture<T> use(Job job, Function<LocalGraph, T> work) {
        return host.work(() -> work.apply(checked(job, current())));
    }

    /** The same for work that takes no longer than a look at each triple. */
    public <T> CompletableFuture<T> glance(Job job, Function<LocalGraph, T> work) {
        Read read = last;
        return read != null && read.revision == listing.revision() && read.graph.size() < SMALL
                ? completedFuture(work.apply(checked(job, read.graph)))
                : use(job, work);
    }

    /** As {@link #use}, for work that needs the triples which the graph leaves out. It reads the stored quads. */
    public <T> CompletableFuture<T> scan(Job job, Function<Iterator<Quad>, T> work) {
        return use(job, graph -> {
            AtomicReference<T> result = new AtomicReference<>();
            listing.read(quads -> result.set(work.apply(quads)));
            return requireNonNull(result.get());
        });
    }

    /** The graph, even if it is empty. */
    public CompletableFuture<LocalGraph> get() {
        return host.work(this::current);
    }

    private LocalGraph checked(Job job, LocalGraph graph) {
        if (graph.isEmpty()) {
            throw new KithException("it no longer has its triples");
        }
        if (listing.lost()) {
            job.gap(BaseRecord.lossOf(listing.name()));
        }
        return graph;
    }

    private LocalGraph current() {
        long revision = listing.revision();
        Read read = last;
        if (read == null || read.revision != revision) {
            listing.read(quads -> last = new Read(revision, new LocalGraph(quads)));
        }
        return requireNonNull(last).graph;
    }
}
