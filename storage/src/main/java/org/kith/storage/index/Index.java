package org.kith.storage.index;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.transport.Network;
import org.kith.storage.index.layout.Counts;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.Removals;
import org.kith.storage.index.layout.Stars;
import org.kith.storage.index.scan.IndexRequests;
import org.kith.storage.index.scan.IndexView;
import org.kith.storage.index.write.Batch;
import org.kith.storage.index.write.BatchSize;
import org.kith.storage.index.write.ChangeSink;
import org.kith.storage.index.write.Directories;
import org.kith.storage.index.write.Mentions;
import org.kith.storage.index.write.OrphanSweep;
import org.kith.storage.index.write.PublisherWrites;
import org.kith.storage.index.write.Publishers;
import org.kith.storage.index.write.Withdrawal;
import org.kith.storage.kb.KnowledgeBase;

/** The index as one node takes part in it: it keeps its share, publishes into it, and reads from it. */
@Internal
public final class Index implements ChangeSink {
    /** The next batch is prepared while these travel. More would only wait in the owners' queues. */
    private static final int BATCHES_IN_FLIGHT = 2;

    private final OverlayNode node;
    private final Share share;
    private final PublisherWrites writes;
    private final Placement placement;
    private final Placer placer;
    private final Publishers publishers;

    /**
     * Before the node starts.
     *
     * @param base gives a reader the quads of the node's knowledge base, should the rule need them
     */
    public Index(OverlayNode node, Share share, Placement placement, Consumer<Consumer<Iterator<Quad>>> base) {
        this.placement = placement;
        placer = placement.placer(node.identity().domain(), base);
        this.node = node;
        this.share = share;
        writes = new PublisherWrites(node);
        Removals.serve(share);
        References.serve(share);
        Entries.serve(share);
        Stars.serve(share);
        Counts.serve(share);
        OrphanSweep.serve(share);
        publishers = new Publishers(node, share, writes);
    }

    /**
     * Blocks until any node can find the quads. Publishing a quad again does no harm.
     *
     * @param quads with those of one subject adjacent
     * @param wanted which of them, by number, to publish; the others only help to place their subject
     * @param done told how many more quads are in
     */
    @Override
    public void publish(Iterator<Quad> quads, LongPredicate wanted, Meter meter, IntConsumer done) {
        publish(quads, wanted, ByteString.EMPTY, meter, done);
    }

    /**
     * Publishes all of this node's quads again, and then removes its other entries.
     *
     * @param serial tells this restoration's entries from all others
     */
    public void restore(Iterator<Quad> quads, long serial, Meter meter) {
        ByteString mark = ByteString.copyFromUtf8(Long.toString(serial, Character.MAX_RADIX));
        publish(quads, number -> true, mark, meter, count -> {});
        OrphanSweep.allBut(writes, mark, meter);
    }

    /** Removes all that a publisher has in the index, until it returns. */
    public void giveUp(Publishers.Entry publisher, Meter meter) {
        publishers.drop(publisher, meter);
        OrphanSweep.all(writes, publisher.id().position(), meter);
        publishers.endChange(publisher, meter);
    }

    public Publishers publishers() {
        return publishers;
    }

    private void publish(Iterator<Quad> quads, LongPredicate wanted, ByteString mark, Meter meter, IntConsumer done) {
        writes.finishEarlier();
        long publisher = writes.publisher();
        Network network = node.host().network();
        Queue<CompletableFuture<Integer>> inFlight = new ArrayDeque<>();
        BatchSize size = new BatchSize(node.settings().timeout());
        Batch batch = new Batch(publisher, mark, placement);
        long number = 0;
        for (Iterator<List<Quad>> subjects = Placer.bySubject(quads); subjects.hasNext(); ) {
            List<Quad> subject = subjects.next();
            List<Domain> domains = placer.place(subject);
            for (int i = 0; i < subject.size(); i++) {
                if (wanted.test(number++)) {
                    batch.add(subject.get(i), domains.get(i));
                }
                if (batch.isFull(size.quads())) {
                    if (inFlight.size() == BATCHES_IN_FLIGHT) {
                        done.accept(network.await(inFlight.remove()));
                    }
                    inFlight.add(send(batch, size, meter));
                    batch = new Batch(publisher, mark, placement);
                }
            }
        }
        inFlight.add(send(batch, size, meter));
        inFlight.forEach(sent -> done.accept(network.await(sent)));
    }

    private CompletableFuture<Integer> send(Batch batch, BatchSize size, Meter meter) {
        Network clock = node.host().network();
        long start = clock.nanos();
        return writes.track(batch.send(node, meter).thenApply(quads -> {
            size.took(quads, clock.nanos() - start);
            return quads;
        }));
    }

    /**
     * Blocks until no node can find this node's copies of the quads. Withdrawing a quad again does no harm.
     *
     * @param stays whether this node still publishes anything in a named graph
     */
    @Override
    public void withdraw(Iterator<Quad> quads, Predicate<Node> stays, Meter meter) {
        writes.finishEarlier();
        Set<Node> graphs = new LinkedHashSet<>();
        while (quads.hasNext()) {
            Withdrawal withdrawal = withdrawal(quads, meter);
            withdrawal.removeQuads();
            graphs.addAll(withdrawal.graphs());
        }
        graphs.removeIf(graph -> Quad.isDefaultGraph(graph) || stays.test(graph));
        new Directories(writes, meter).dropGraphs(graphs);
    }

    /**
     * Removes all that this node has published under the terms of these quads, and its lines in the directories. For
     * a node that withdraws everything, this is much less work than going quad by quad.
     */
    @Override
    public void withdrawAll(Iterator<Quad> quads, Meter meter, IntConsumer done) {
        writes.finishEarlier();
        while (quads.hasNext()) {
            done.accept(withdrawal(quads, meter).removeTerms());
        }
        new Directories(writes, meter).dropAll();
    }

    /** What takes the index's place for this node's knowledge base while that is kept local. */
    public ChangeSink mentionsOf(KnowledgeBase base) {
        return new Mentions(writes, placement, node.identity().name(), base);
    }

    private Withdrawal withdrawal(Iterator<Quad> quads, Meter meter) {
        return new Withdrawal(writes, placement, meter, Iterators.transform(quads, quad -> {
            placer.forget(quad);
            return quad;
        }));
    }

    /** Tells the domain rule what the knowledge base has gained, before that is published. */
    public void learn(Iterable<Quad> quads) {
        placer.learn(quads);
    }

    public Placement placement() {
        return placement;
    }

    /**
     * A view for one query.
     *
     * @param domains the only domains whose triples it sees; all, if empty
     * @param union whether its default graph is the merge of all graphs
     */
    public IndexView view(Set<Domain> domains, boolean union, Meter meter) {
        return new IndexView(new IndexRequests(node, placement, meter), placement, domains, union, writes.publisher());
    }

    /** How many entries this node keeps. A quad makes three, for each knowledge base that publishes it. */
    public long entries() {
        return node.await(share.inspect(Entries::count));
    }

    /** The same, for a caller that is looking at the records already. */
    public static long entries(Records records) {
        return Entries.count(records);
    }

    /** How many records of any kind this node keeps: entries, references and lines of the directories. */
    public long records() {
        byte[] end = {(byte) (Role.OBJECT.keySpace() + 1)};
        return node.await(share.inspect(records -> Iterables.size(records.between(new byte[1], end))));
    }
}
