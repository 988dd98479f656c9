package org.kith.storage.association.search;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.rpc.TaskServer;
import org.kith.storage.association.directory.BaseLocator;
import org.kith.storage.association.directory.BaseRegistration;
import org.kith.storage.index.Placement;

/** What the strategies share at one node. */
public record SearchNode(OverlayNode node, Placement placement, TaskServer tasks, BaseLocator bases, OwnGraph graph) {
    public SearchNode(OverlayNode node, TaskServer tasks, Placement placement, BaseRegistration listing) {
        this(node, placement, tasks, new BaseLocator(), new OwnGraph(node.host(), listing));
    }

    /** The id of the node's own knowledge base. */
    public long id() {
        return node.identity().id().position();
    }

    /** The question for who mentions a term. */
    public Question<Service.Nothing> whereIs(Node term) {
        return Question.about(placement.key(term), Service.NOTHING);
    }

    public <Q, A> void offer(RemoteTask<Q, A> kind, BiFunction<Job, Q, CompletableFuture<A>> handler) {
        tasks.offer(kind, handler);
    }

    /** Runs a computation on the node's worker. */
    public <T> CompletableFuture<T> work(Supplier<T> task) {
        return node.host().work(task);
    }

    public long now() {
        return node.host().network().nanos();
    }
}
