package org.kith.storage.association;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Suppliers;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.kith.overlay.Cost;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.rpc.TaskServer;
import org.kith.overlay.share.Share;
import org.kith.storage.association.baseline.flood.EntityFlood;
import org.kith.storage.association.baseline.flood.PeerFlood;
import org.kith.storage.association.baseline.gateway.GatewayVersions;
import org.kith.storage.association.baseline.gateway.OwnGateways;
import org.kith.storage.association.baseline.superpeer.SuperPeerStrategy;
import org.kith.storage.association.baseline.zone.ZoneStrategy;
import org.kith.storage.association.directory.BaseDirectory;
import org.kith.storage.association.directory.BaseRegistration;
import org.kith.storage.association.search.BidirectionalSearch;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.EntityService;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.association.search.Strategy;
import org.kith.storage.index.Index;
import org.kith.storage.index.Placement;

/**
 * Answers "how are these two related?" across all knowledge bases, and takes part in the searches of other nodes. It
 * sends nothing and keeps next to nothing until it is used. Its methods block, and are for threads outside the nodes.
 * An interrupt ends a search as its budget would: with what it has, marked incomplete.
 */
public final class Associations {
    /** All that a node needs once a search has reached it. */
    private record Parts(SearchNode searchNode, Map<StrategyName, Strategy> strategies) {
        static Parts of(OverlayNode node, TaskServer tasks, Placement placement, BaseRegistration listing) {
            var searchNode = new SearchNode(node, tasks, placement, listing);
            var gateways = new OwnGateways(searchNode);
            EntityService.offer(searchNode);
            NameLookup.offer(searchNode);
            return new Parts(
                    searchNode,
                    Map.of(
                            StrategyName.AUTO, BidirectionalSearch::gather,
                            StrategyName.ZONE, new ZoneStrategy(searchNode, gateways),
                            StrategyName.SUPERPEER, new SuperPeerStrategy(searchNode),
                            StrategyName.PEER_FLOOD, new PeerFlood(searchNode, gateways),
                            StrategyName.ENTITY_FLOOD, new EntityFlood(searchNode, gateways)));
        }
    }

    private final OverlayNode node;
    private final Index index;
    private final Supplier<Parts> parts;

    /** Before the node starts. */
    @Internal
    public Associations(OverlayNode node, Share share, TaskServer tasks, Index index, BaseRegistration listing) {
        this.node = node;
        this.index = index;
        parts = Suppliers.memoize(() -> Parts.of(node, tasks, index.placement(), listing));
        BaseDirectory.serve(share);
        GatewayVersions.serve(share);
        tasks.offerOnDemand(() -> {
            var unused = parts.get();
        });
    }

    /**
     * The simple paths between two entities.
     *
     * @throws UnknownTermException if a term is in no knowledge base, or a label does not name just one
     */
    public Found<PathSet> paths(PathQuery query) {
        return search(query, (search, reader) -> new PathFinder(search, reader, query, strategy(query)).paths());
    }

    /**
     * The associations of the ρ paper between two entities. Of the query it heeds the ends, k, the ranking, the
     * strategy and the budget, and it lists as many of each kind as the limit says.
     *
     * @throws UnknownTermException as {@link #paths} does
     */
    public Found<Relations> relate(PathQuery query, Relations.Wanted wanted) {
        return search(
                query, (search, reader) -> new RelationSearch(search, reader, query, wanted, strategy(query)).run());
    }

    /**
     * The sequences of up to k properties that can lead from one of two classes to the other. Where the schemas give a property no domain or range, the data does.
     *
     * @throws UnknownTermException as {@link #paths} does
     */
    public Found<ClassLinks> classLinks(PathQuery query) {
        return search(query, (search, reader) -> new PathGuide(search, reader, query).run());
    }

    /** A label for each of some entities that has one, English or untagged if possible. */
    public Found<Map<Node, String>> labels(Collection<Node> entities) {
        return labels(entities, PathQuery.DEFAULT_TIME_LIMIT);
    }

    /** The same within a time limit. */
    @Internal
    public Found<Map<Node, String>> labels(Collection<Node> entities, Duration timeLimit) {
        return search(
                new PathQuery(Node.ANY, Node.ANY).timeLimit(timeLimit),
                (search, reader) -> NameLookup.labels(search, reader, entities));
    }

    /** How many remote tasks of any node's searches are under way here, for reports. */
    int tasksRunning() {
        return node.await(
                node.onNode(() -> completedFuture(parts.get().searchNode.tasks().running())));
    }

    private Strategy strategy(PathQuery query) {
        return requireNonNull(parts.get().strategies.get(query.strategy));
    }

    private <T> Found<T> search(PathQuery query, BiFunction<SearchContext, EntityReader, T> work) {
        SearchNode searchNode = parts.get().searchNode;
        Meter meter = new Meter();
        Meter upkeep = new Meter();
        long began = searchNode.now();
        try (var search =
                new SearchContext(searchNode, searchNode.tasks().begin(meter, upkeep), query.timeLimit, query.memory)) {
            T value = work.apply(search, new EntityReader(search, () -> index.view(Set.of(), false, meter)));
            Cost cost = meter.cost(TimeUnit.NANOSECONDS.toMillis(searchNode.now() - began));
            return new Found<>(
                    value,
                    cost,
                    upkeep.cost(0),
                    search.job().visited(),
                    search.fetched(),
                    search.job().gaps(),
                    search.notes(),
                    search.steps());
        }
    }
}
