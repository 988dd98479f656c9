package org.kith.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.kith.overlay.Futures;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.storage.index.write.Publishers;

/**
 * Detects a change that was interrupted, and so is only partly in the index. A change that is still running is no
 * fault, so each publisher that is recorded as changing something is asked whether it still is.
 */
final class InterruptedChanges {
    private record State(boolean present, boolean stalled) {}

    private static final Service<Nothing, State> STATE =
            Service.of(ServiceId.PUBLISHER_STATE, Nothing.class, State.class);

    private final OverlayNode node;
    private final Publishers publishers;

    InterruptedChanges(OverlayNode node, Publishers publishers, BooleanSupplier stalled) {
        this.node = node;
        this.publishers = publishers;
        node.serveKeys(
                STATE,
                keys -> completedFuture(keys.stream()
                        .map(key -> new State(
                                key.span().first().equals(node.identity().id()), stalled.getAsBoolean()))
                        .toList()));
    }

    /** The reasons why answers read now may lack part of a change. Never fails. */
    CompletableFuture<List<String>> gaps(Meter meter) {
        return publishers
                .changing(meter)
                .thenCompose(changing -> ask(changing, meter))
                .exceptionally(
                        failure -> List.of(String.valueOf(Futures.cause(failure).getMessage())));
    }

    private CompletableFuture<List<String>> ask(List<Publishers.Entry> changing, Meter meter) {
        if (changing.isEmpty()) {
            return completedFuture(List.of());
        }
        var questions = Lists.transform(changing, publisher -> Question.about(publisher.id(), Service.NOTHING));
        return node.ask(STATE, questions, meter)
                .thenApply(answers -> answers.orThrow().stream()
                        .filter(answer -> !answer.content().present || answer.content().stalled)
                        .map(answer -> describe(changing.get(answer.index()).name(), answer.content().present))
                        .toList());
    }

    private static String describe(String name, boolean present) {
        return "a load or update at " + name + " was cut short, and only a part of it may show; "
                + (present
                        ? "'settle' finishes it"
                        : "start " + name + " to finish it, or give up all that it published with 'settle --without "
                                + name + "'");
    }
}
