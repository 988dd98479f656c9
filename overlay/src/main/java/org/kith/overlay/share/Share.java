package org.kith.overlay.share;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;

/** One node's share of the overlay's records. Made before the node starts, and closed after it. */
public final class Share implements AutoCloseable {
    private final OverlayNode node;
    private final Holdings holdings;
    private final HandOver handOver;

    /** With a folder the records are in its {@code share.db}, and without one on the heap. */
    public Share(OverlayNode node, @Nullable Path folder) {
        this.node = node;
        holdings = new Holdings(folder);
        handOver = new HandOver(node, holdings);
    }

    /** Must be called on a node that is about to found an overlay, whose keys then all start here. */
    public void found() {
        holdings.found();
    }

    /**
     * Answers questions from the records, off the node's thread. What the handler writes is durable before the answers
     * go out. Questions about keys whose records are not all here are refused, never answered in part.
     */
    public <Q, A> void serve(Service<Q, A> service, BiFunction<Records, List<Question<Q>>, List<A>> handler) {
        node.serveKeys(
                service,
                questions -> node.host().work(() -> {
                    for (Question<Q> question : questions) {
                        if (!holdings.answersFor(question.span())) {
                            throw new KithException("node " + node.identity().name()
                                    + " owns keys whose records it does not have: the node that held them has crashed, or is"
                                    + " still handing them over");
                        }
                    }
                    return holdings.use(records -> handler.apply(records, questions));
                }));
    }

    /** Looks at this node's own records, for reports. */
    public <T> CompletableFuture<T> inspect(Function<Records, T> reader) {
        return node.host().work(() -> holdings.use(reader));
    }

    /** Completes when the node has passed on every key that it does not own: all of them, once it has left. */
    public CompletableFuture<?> handedOver() {
        return completedFuture(handOver).thenComposeAsync(HandOver::run, node.host()::execute);
    }

    @Override
    public void close() {
        holdings.close();
    }
}
