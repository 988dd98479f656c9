package org.kith.overlay.node;

import static java.util.concurrent.CompletableFuture.failedFuture;

import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.message.Item;
import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Payload;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The services that a node offers: it runs their handlers and sends the replies. */
final class Handlers {
    private static final Logger LOG = LoggerFactory.getLogger(Handlers.class);
    private static final Payload NO_ANSWER = Payload.of(Codec.of(Service.Nothing.class), Service.NOTHING);

    private final Requests requests;
    private final Int2ObjectMap<BiFunction<Peer, Payload, CompletableFuture<Payload>>> calls =
            new Int2ObjectArrayMap<>();
    private final Int2ObjectMap<Function<List<Item>, CompletableFuture<List<Item>>>> keys = new Int2ObjectArrayMap<>();

    Handlers(Requests requests) {
        this.requests = requests;
    }

    <Q, A> void serve(Service<Q, A> service, BiFunction<Peer, Q, CompletableFuture<A>> handler) {
        calls.put(
                service.id(),
                (from, question) -> handler.apply(from, question.open(service.question()))
                        .thenApply(answer -> Payload.of(service.answer(), answer)));
    }

    <Q, A> void serveKeys(Service<Q, A> service, Function<List<Question<Q>>, CompletableFuture<List<A>>> handler) {
        keys.put(service.id(), items -> {
            List<Question<Q>> questions = new ArrayList<>(items.size());
            for (Item item : items) {
                questions.add(new Question<>(item.span(), item.payload().open(service.question())));
            }
            return handler.apply(questions).thenApply(answers -> {
                List<Item> answered = new ArrayList<>(items.size());
                for (int i = 0; i < items.size(); i++) {
                    Item item = items.get(i);
                    answered.add(new Item(item.index(), item.span(), Payload.of(service.answer(), answers.get(i))));
                }
                return answered;
            });
        });
    }

    void answer(Peer from, Message.Call call) {
        run(
                () -> offered(calls, call.service()).apply(from, call.question()),
                answer -> requests.send(from, new Message.Return(call.request(), answer, null)),
                why -> refuse(from, call, why));
    }

    void refuse(Peer from, Message.Call call, String why) {
        requests.send(from, new Message.Return(call.request(), null, why));
    }

    /** Answers the items that this node owns. */
    void deliver(Message.Routed routed) {
        run(
                () -> offered(keys, routed.service()).apply(routed.items()),
                answers -> reply(routed, answers, null),
                why -> reply(
                        routed,
                        routed.items().stream()
                                .map(item -> new Item(item.index(), item.span(), NO_ANSWER))
                                .toList(),
                        why));
    }

    private void reply(Message.Routed routed, List<Item> items, @Nullable String refusal) {
        Message.Delivered reply = new Message.Delivered(routed.request(), items, routed.trail(), refusal);
        if (routed.origin().id().equals(requests.self().id())) {
            requests.host().execute(() -> requests.reply(requests.self(), reply, 0));
        } else {
            requests.send(routed.origin(), reply);
        }
    }

    private static <H> H offered(Int2ObjectMap<H> handlers, int service) {
        H handler = handlers.get(service);
        if (handler == null) {
            throw new KithException("a node does not offer service " + service);
        }
        return handler;
    }

    /** Whatever goes wrong in a handler, the asker is told, and does not have to wait for its timeout. */
    private static <T> void run(Supplier<CompletableFuture<T>> handler, Consumer<T> answer, Consumer<String> refuse) {
        CompletableFuture<T> outcome;
        try {
            outcome = handler.get();
        } catch (RuntimeException e) {
            outcome = failedFuture(e);
        }
        Futures.then(outcome, answer, failure -> {
            if (!(failure instanceof KithException)) {
                LOG.error("A handler failed", failure);
            }
            refuse.accept(failure instanceof KithException ? String.valueOf(failure.getMessage()) : failure.toString());
        });
    }
}
