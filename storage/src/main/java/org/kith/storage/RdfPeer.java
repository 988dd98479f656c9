package org.kith.storage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.share.Share;
import org.kith.storage.index.Holding;
import org.kith.storage.index.Index;
import org.kith.storage.index.IndexView;
import org.kith.storage.index.Reference;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/**
 * An overlay node with a knowledge base and a share of the index. It takes over a node that has not started, and closes
 * it with itself. Methods that return no future block, and are for threads outside the nodes.
 */
public final class RdfPeer implements AutoCloseable {
    private final OverlayNode node;
    private final KnowledgeBase base;
    private final Share share;
    private final Index index;

    /** The share of the index is kept in the folder or, without one, on the heap. */
    public RdfPeer(OverlayNode node, KnowledgeBase base, @Nullable Path folder) {
        this.node = node;
        this.base = base;
        share = new Share(node, folder);
        index = new Index(node, share);
    }

    /** Starts as the first peer of an overlay. */
    public CompletableFuture<?> found() {
        share.found();
        return node.found();
    }

    /** Starts by joining through any of the members at these addresses. Its keys follow, and questions wait for them. */
    public CompletableFuture<?> join(List<String> contacts) {
        return node.join(contacts);
    }

    /** Says goodbye, and hands its share of the index over. What it has published stays. */
    public CompletableFuture<?> leave() {
        return node.leave().thenCompose(left -> share.handedOver());
    }

    /** Completes when the peer has passed on all keys that others have taken over. */
    public CompletableFuture<?> handedOver() {
        return share.handedOver();
    }

    /**
     * Adds quads to the knowledge base, all or none, and publishes those that are new to it. When this has returned,
     * every query from any peer sees them.
     *
     * @param published told how many more of the part's quads are done with
     * @return how many were new to the knowledge base
     */
    public synchronized long load(Part part, Meter meter, LongConsumer published) {
        finishPublishing(meter);
        BitSet added = base.add(part);
        published.accept(part.size() - added.cardinality());
        if (!added.isEmpty()) {
            publish(part.iterator(), number -> added.get((int) number), meter, published);
            base.published();
        }
        return added.cardinality();
    }

    /** Publishes the knowledge base anew if a crash, a failure or an interrupt has cut a load short. */
    public synchronized void finishPublishing(Meter meter) {
        if (base.unpublished()) {
            base.read(quads -> publish(quads, number -> true, meter, count -> {}));
            base.published();
        }
    }

    private void publish(Iterator<Quad> quads, LongPredicate wanted, Meter meter, LongConsumer published) {
        try {
            index.publish(quads, wanted, meter, published::accept);
        } catch (KithException e) {
            throw new KithException(
                    "the triples are in the knowledge base of "
                            + node.identity().name() + ", but not all are published: " + e.getMessage()
                            + "; its next load finishes that",
                    e);
        }
    }

    /**
     * Answers from all that any peer has published.
     *
     * @param domains narrows the query to the triples that are placed in these; empty for all
     */
    public Answer<Result> query(Query query, Set<Domain> domains) {
        return read(domains, view -> Sparql.run(query, view));
    }

    /** The other domains that use a term, as its own domain has them on record. */
    public Answer<List<Reference>> references(Node term) {
        return read(Set.of(), view -> view.references(term));
    }

    /** The domains and nodes that hold a term's entries. */
    public Answer<List<Holding>> holdings(Node term) {
        return read(Set.of(), view -> view.holdings(term));
    }

    private <T> Answer<T> read(Set<Domain> domains, Function<IndexView, T> reader) {
        List<String> gaps = new ArrayList<>();
        Costed<T> read = Costed.of(node.host().network(), meter -> {
            IndexView view = index.view(domains, meter);
            T value = reader.apply(view);
            gaps.addAll(view.gaps());
            return value;
        });
        return new Answer<>(read.value(), read.cost(), gaps);
    }

    /** How many index entries this peer keeps. */
    public long entries() {
        return index.entries();
    }

    public OverlayNode node() {
        return node;
    }

    /** Stops at once. Unless it has left, the others take this for a crash. */
    @Override
    public void close() {
        node.close();
        share.close();
        base.close();
    }
}
