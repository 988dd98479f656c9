package org.kith.overlay.node;

import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Item;
import org.kith.overlay.message.Message;
import org.kith.overlay.message.Trail;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Payload;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The services that a node offers: it runs their handlers and sends the replies. */
final class Handlers {
    private static final Logger LOG = LoggerFactory.getLogger(Handlers.class);
    private static final Payload NO_ANSWER = Payload.of(Codec.of(Service.Nothing.class), Service.NOTHING);

    private record ForCalls<Q, A>(Service<Q, A> service, BiFunction<Peer, Q, CompletableFuture<A>> handler) {}

    private record ForKeys<Q, A>(
            Service<Q, A> service, BiFunction<Delivery, List<Question<Q>>, CompletableFuture<List<A>>> handler) {}

    private final PendingRequests requests;
    private final Int2ObjectMap<ForCalls<?, ?>> calls = new Int2ObjectArrayMap<>();
    private final Int2ObjectMap<ForKeys<?, ?>> keys = new Int2ObjectArrayMap<>();

    Handlers(PendingRequests requests) {
        this.requests = requests;
    }

    <Q, A> void serve(Service<Q, A> service, BiFunction<Peer, Q, CompletableFuture<A>> handler) {
        requireFirst(calls.put(service.id(), new ForCalls<>(service, handler)), service);
    }

    <Q, A> void serveKeys(Service<Q, A> service, Function<List<Question<Q>>, CompletableFuture<List<A>>> handler) {
        serveKeys(service, (delivery, questions) -> handler.apply(questions));
    }

    <Q, A> void serveKeys(
            Service<Q, A> service, BiFunction<Delivery, List<Question<Q>>, CompletableFuture<List<A>>> handler) {
        requireFirst(keys.put(service.id(), new ForKeys<>(service, handler)), service);
    }

    private static void requireFirst(@Nullable Object earlier, Service<?, ?> service) {
        if (earlier != null) {
            throw new IllegalStateException("two services have the id " + service.id());
        }
    }

    /** Whatever goes wrong in a handler, the asker is told, and does not have to wait for its timeout. */
    void answer(Peer from, Message.Call call) {
        try {
            answer(offered(calls, call.service()), from, call);
        } catch (RuntimeException e) {
            refuse(from, call, reason(e));
        }
    }

    private <Q, A> void answer(ForCalls<Q, A> offer, Peer from, Message.Call call) {
        Futures.then(
                offer.handler.apply(from, call.question().open(offer.service.question())),
                answer -> requests.send(
                        from, new Message.Return(call.request(), Payload.of(offer.service.answer(), answer), null)),
                failure -> refuse(from, call, reason(failure)));
    }

    void refuse(Peer from, Message.Call call, String why) {
        requests.send(from, new Message.Return(call.request(), null, why));
    }

    /** Answers the items that this node owns. */
    void deliver(Message.Routed routed) {
        try {
            deliver(offered(keys, routed.service()), routed);
        } catch (RuntimeException e) {
            reply(routed, routed.trail(), index -> NO_ANSWER, reason(e));
        }
    }

    private <Q, A> void deliver(ForKeys<Q, A> offer, Message.Routed routed) {
        List<Question<Q>> questions = new ArrayList<>(routed.items().size());
        for (Item item : routed.items()) {
            questions.add(new Question<>(item.span(), item.payload().open(offer.service.question())));
        }
        Meter meter = new Meter();
        Futures.then(
                offer.handler.apply(new Delivery(routed.origin(), routed.fencingToken(), meter), questions),
                answers -> reply(
                        routed,
                        routed.trail().plus(meter),
                        index -> Payload.of(offer.service.answer(), answers.get(index)),
                        null),
                failure -> reply(routed, routed.trail().plus(meter), index -> NO_ANSWER, reason(failure)));
    }

    private void reply(Message.Routed routed, Trail trail, IntFunction<Payload> answers, @Nullable String refusal) {
        List<Item> items = new ArrayList<>(routed.items().size());
        for (Item item : routed.items()) {
            items.add(new Item(item.index(), item.span(), answers.apply(items.size())));
        }
        Message.Delivered reply = new Message.Delivered(routed.request(), items, trail, refusal);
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

    private static String reason(Throwable failure) {
        if (failure instanceof KithException) {
            return String.valueOf(failure.getMessage());
        }
        LOG.error("A handler failed", failure);
        return failure.toString();
    }
}
