package org.kith.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.request.UpdateCreate;
import org.apache.jena.sparql.modify.request.UpdateData;
import org.apache.jena.sparql.modify.request.UpdateDropClear;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Costed;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.rpc.TaskServer;
import org.kith.overlay.service.Services;
import org.kith.overlay.share.Share;
import org.kith.overlay.share.ShareStore;
import org.kith.storage.association.Associations;
import org.kith.storage.association.directory.BaseRegistration;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.index.Holding;
import org.kith.storage.index.Index;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Step;
import org.kith.storage.index.scan.IndexView;
import org.kith.storage.index.write.Publishers;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.QueryWarnings;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.RdfsSource;
import org.kith.storage.sparql.source.WithLocalBase;
import org.kith.storage.sparql.update.Changes;

/**
 * An overlay node with a knowledge base and a share of the index. A {@code StandaloneNode} or a testbed makes and closes
 * it. Methods that return no future block, and are for threads outside the nodes.
 */
public final class RdfPeer implements AutoCloseable {
    private final OverlayNode node;
    private final KnowledgeBase base;
    private final Share share;
    private final TaskServer tasks;
    private final Index index;
    private final Publisher publisher;
    private final Associations associations;
    private final Restoration restoration;
    private final InterruptedChanges interrupted;
    private final Services services;

    /**
     * The share of the index is kept in the folder or, without one, on the heap.
     *
     * @param placement must equal that of every other peer, and that with which the folder was filled
     */
    @Internal
    public RdfPeer(OverlayNode node, KnowledgeBase base, @Nullable Path folder, Placement placement) {
        this(node, base, placement, ShareStore.open(folder));
    }

    /** The same with a store that is open already. */
    @Internal
    public RdfPeer(OverlayNode node, KnowledgeBase base, Placement placement, ShareStore store) {
        this.node = node;
        this.base = base;
        share = new Share(node, store);
        index = new Index(node, share, placement, base::read);
        BaseRegistration listing = new BaseRegistration(node, base);
        tasks = new TaskServer(node);
        associations = new Associations(node, share, tasks, index, listing);
        restoration = new Restoration(node, share, index.publishers(), this::giveUp);
        publisher = new Publisher(node.identity().name(), base, index, listing, restoration);
        interrupted = new InterruptedChanges(node, index.publishers(), publisher::stalled);
        services = new Services(node, share, new AdvertisedContents(base));
    }

    /** Starts as the first peer of an overlay. */
    @Internal
    public CompletableFuture<?> found() {
        share.found();
        return node.found();
    }

    /** Starts by joining through any of the members at these addresses. Its keys follow, and questions wait for them. */
    @Internal
    public CompletableFuture<?> join(List<String> contacts) {
        return node.join(contacts);
    }

    /** Says goodbye, and hands its share of the index over. What it has published stays. */
    @Internal
    public CompletableFuture<?> leave() {
        return node.leave().thenCompose(left -> share.handedOver());
    }

    /** Its share of the index, where other services may keep records too. */
    @Internal
    public Share share() {
        return share;
    }

    /** Where it runs remote tasks, and starts them. */
    @Internal
    public TaskServer tasks() {
        return tasks;
    }

    /**
     * Adds quads to the knowledge base, all or none, and publishes those that are new to it. When this has returned,
     * every query from any peer sees them.
     *
     * @param published told how many more of the part's quads are done with
     * @return how many were new to the knowledge base
     */
    public long load(Part part, Meter meter, LongConsumer published) {
        return load(part, Sharing.PUBLISH, meter, published);
    }

    /** The same, with the choice to publish only which terms the quads mention. */
    public synchronized long load(Part part, Sharing sharing, Meter meter, LongConsumer published) {
        return publisher.load(part, sharing, meter, published);
    }

    /**
     * Makes the knowledge base hold these quads and no others, in any graph. It changes in one transaction, and only the
     * difference is published and withdrawn. When this has returned, every query from any peer sees the change.
     *
     * @param published told how many more of the part's quads are done with
     */
    public synchronized ReplaceReport replace(Part part, Sharing sharing, Meter meter, LongConsumer published) {
        return publisher.replace(part, sharing, meter, published);
    }

    /** Refuses what a load would refuse: to share new quads in another way than those that are here. */
    @Internal
    public void check(Sharing sharing) {
        publisher.check(sharing);
    }

    public Sharing sharing() {
        return base.keptLocal() ? Sharing.KEEP_LOCAL : Sharing.PUBLISH;
    }

    /**
     * Finishes a load, an update or an unload that a crash, a failure or an interrupt has cut short, and publishes
     * everything again if an owner of lost keys has asked for that.
     */
    synchronized void finishPublishing(Meter meter) {
        publisher.finish(meter);
    }

    /** Finishes any change that was cut short, for those who will try again later. Says why it failed, if it did. */
    @Internal
    public Optional<String> catchUp() {
        try {
            finishPublishing(new Meter());
            return Optional.empty();
        } catch (KithException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Takes one step toward restoring those of its own keys that have no copy left, and says what is still amiss with
     * its keys. Whoever runs a peer calls this and {@link #catchUp} from time to time.
     */
    @Internal
    public Optional<String> recover(Recovery recovery) {
        return restoration.step(recovery);
    }

    private synchronized void giveUp(Publishers.Entry absent) {
        index.giveUp(absent, new Meter());
    }

    /**
     * Applies an update to this peer's knowledge base, all or none of it. It reads all that any peer has published,
     * and removes nothing of another's. When this has returned, every query from any peer sees the change.
     *
     * @param timeLimit for working out the change, after which nothing has been changed
     * @throws KithException if what it reads is incomplete
     */
    public synchronized Costed<UpdateReport> update(UpdateRequest request, Duration timeLimit) {
        return Costed.of(node.host().network(), meter -> {
            publisher.finish(meter);
            boolean readsOthers = request.getOperations().stream().anyMatch(RdfPeer::readsOthers);
            if (readsOthers) {
                requireComplete(node.await(interrupted.gaps(meter)));
            }
            IndexView view = index.view(Set.of(), false, meter);
            Changes changes = TimeLimit.within(
                    timeLimit,
                    () -> Sparql.changes(
                            request,
                            source(view, QueryOptions.DEFAULT),
                            view::publishedByOthers,
                            () -> node.identity().id() + " " + base.nextSerial()));
            requireComplete(view.gaps());
            if (readsOthers) {
                // Another peer's change may have been cut short while this one was reading.
                requireComplete(node.await(interrupted.gaps(meter)));
            }
            return publisher.apply(changes, meter);
        });
    }

    /** Whether what an operation stores or removes can depend on what other peers have published. */
    private static boolean readsOthers(Update operation) {
        return !(operation instanceof UpdateData
                || operation instanceof UpdateDropClear
                || operation instanceof UpdateCreate);
    }

    private static void requireComplete(List<String> gaps) {
        if (!gaps.isEmpty()) {
            throw new KithException("the update has changed nothing, because it could not read all that it depends on: "
                    + String.join("; ", gaps));
        }
    }

    /** Empties the knowledge base, withdraws its entries and references, and returns how many quads it had. */
    public synchronized Costed<Long> unload(Progress progress) {
        return Costed.of(node.host().network(), meter -> publisher.unload(meter, progress));
    }

    /** How many quads the knowledge base holds. */
    public long size() {
        return base.size();
    }

    /** Whether the index may lag behind the knowledge base, until its next change or {@link #catchUp}. */
    public boolean unfinished() {
        return base.unpublished() || base.unloading();
    }

    /** Gives the knowledge base's quads, with those of one subject in one graph adjacent. Changes wait meanwhile. */
    public synchronized void export(Consumer<Iterator<Quad>> reader) {
        base.read(reader);
    }

    /** Answers from all that any peer has published. */
    public Answer<Result> query(Query query, QueryOptions options) {
        return evaluate(
                query, options, source -> Sparql.run(query, source), result -> QueryWarnings.isEmpty(query, result));
    }

    /**
     * Streams the rows of a SELECT, which may so be more than memory holds. The iterator is valid until the reader returns,
     * and only then is it known whether the rows were all.
     */
    public <T> Answer<T> select(Query query, QueryOptions options, Function<Iterator<Binding>, T> reader) {
        AtomicBoolean empty = new AtomicBoolean(true);
        Function<Iterator<Binding>, T> watching = rows -> {
            PeekingIterator<Binding> peeking = Iterators.peekingIterator(rows);
            empty.set(!peeking.hasNext() || QueryWarnings.isAggregateOfNothing(query, requireNonNull(peeking.peek())));
            return reader.apply(peeking);
        };
        return evaluate(query, options, source -> Sparql.select(query, source, watching), value -> empty.get());
    }

    private <T> Answer<T> evaluate(
            Query query, QueryOptions options, Function<QuadSource, T> work, Predicate<T> isEmpty) {
        List<String> gaps = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        Answer<T> answer = read(options, new Meter(), view -> gaps, view -> {
            QuadSource source = source(view, options);
            T value = work.apply(source);
            // What the warnings then fail to read is no gap in the answer, but makes them unreliable.
            gaps.addAll(view.gaps());
            List<String> found = gaps.isEmpty() ? QueryWarnings.of(query, isEmpty.test(value), source) : List.of();
            warnings.addAll(view.gaps().isEmpty() ? found : QueryWarnings.of(query));
            return value;
        });
        return new Answer<>(answer.value(), answer.cost(), answer.gaps(), warnings);
    }

    /** Runs a query, and tells how it was answered. */
    public Answer<Explanation> explain(Query query, QueryOptions options) {
        Meter aside = new Meter();
        Answer<Explanation> answer = read(options, aside, IndexView::gaps, view -> {
            Sparql.Explained run = Sparql.explain(query, source(view, options));
            return new Explanation(run.result(), run.plan(), view.followed(), view.steps());
        });
        Cost cost = aside.cost(0);
        var changes =
                new Step(Step.Kind.CHANGES, Node.ANY, Triple.ANY, 1, List.of(), 0, 1, cost.messages(), cost.bytes());
        return new Answer<>(answer.value().with(changes), answer.cost(), answer.gaps(), QueryWarnings.of(query));
    }

    private QuadSource source(IndexView view, QueryOptions options) {
        QuadSource all =
                base.keptLocal() && options.domains().isEmpty() ? new WithLocalBase(view, base, options.union()) : view;
        return options.rdfs() ? new RdfsSource(all) : all;
    }

    /** The other domains that use a term, as its own domain has them on record. */
    public Answer<List<Reference>> references(Node term) {
        return read(QueryOptions.DEFAULT, view -> view.references(term));
    }

    /** The domains and nodes that hold a term's entries. */
    public Answer<List<Holding>> holdings(Node term) {
        return read(QueryOptions.DEFAULT, view -> view.holdings(term));
    }

    private <T> Answer<T> read(QueryOptions options, Function<IndexView, T> reader) {
        return read(options, new Meter(), IndexView::gaps, reader);
    }

    /** The second meter takes what is asked beside the query, and not before it. */
    private <T> Answer<T> read(
            QueryOptions options, Meter aside, Function<IndexView, List<String>> lacks, Function<IndexView, T> reader) {
        List<String> gaps = new ArrayList<>();
        Costed<T> read = Costed.of(node.host().network(), meter -> {
            var cutShort = interrupted.gaps(aside);
            IndexView view = index.view(options.domains(), options.union(), meter);
            T value = TimeLimit.within(options.timeLimit(), () -> reader.apply(view));
            gaps.addAll(lacks.apply(view));
            node.await(cutShort).stream().filter(gap -> !gaps.contains(gap)).forEach(gaps::add);
            Cost cost = aside.cost(0);
            meter.add(cost.hops(), cost.messages(), cost.bytes());
            return value;
        });
        return new Answer<>(read.value(), read.cost(), gaps);
    }

    /** For paths and other relations between entities, across all knowledge bases. */
    public Associations associations() {
        return associations;
    }

    /** How many index entries this peer keeps. */
    public long entries() {
        return index.entries();
    }

    /** Entries, references and lines of the directories together. */
    long records() {
        return index.records();
    }

    /** Peer groups, discovery, pipes and peer information. */
    public Services services() {
        return services;
    }

    public Placement placement() {
        return index.placement();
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
