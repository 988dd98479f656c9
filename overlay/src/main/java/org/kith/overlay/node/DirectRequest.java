package org.kith.overlay.node;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Message;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Payload;

/** One question to one peer, repeated until it is answered or the peer must be taken for dead. */
final class DirectRequest<A> extends PendingRequest {
    private static final int TRIES = 3;

    /** An answer, who gave it, and how long it took from the first try. */
    record Reply<A>(Peer from, A content, long nanos) {}

    private final CompletableFuture<Reply<A>> result = new CompletableFuture<>();
    private final PendingRequests requests;
    private final String address;
    private final @Nullable Id to;
    private final Codec<A> codec;
    private final @Nullable Meter meter;
    private final long started;
    private final Message.Call call;
    private int tries;

    private <Q> DirectRequest(
            PendingRequests requests,
            String address,
            @Nullable Id to,
            Service<Q, A> service,
            Q question,
            @Nullable Meter meter) {
        this.requests = requests;
        this.address = address;
        this.to = to;
        this.meter = meter;
        codec = service.answer();
        started = requests.now();
        call = new Message.Call(requests.open(this), service.id(), Payload.of(service.question(), question));
    }

    /** Fails with a {@link KithException} when the peer refuses or is silent. */
    static <Q, A> CompletableFuture<Reply<A>> start(
            PendingRequests requests,
            String address,
            @Nullable Id to,
            Service<Q, A> service,
            Q question,
            @Nullable Meter meter) {
        DirectRequest<A> calling = new DirectRequest<>(requests, address, to, service, question, meter);
        calling.send();
        return calling.result;
    }

    /** A call that is upkeep, and so counts toward no operation's cost. */
    static <Q, A> CompletableFuture<Reply<A>> start(
            PendingRequests requests, Peer to, Service<Q, A> service, Q question) {
        return start(requests, to.address(), to.id(), service, question, null);
    }

    private void send() {
        tries++;
        due = requests.now() + requests.timeout();
        count(requests.send(address, to, call));
    }

    private void count(int bytes) {
        if (meter != null) {
            meter.add(0, 1, bytes);
        }
    }

    @Override
    void reply(Peer from, Message reply, int bytes) {
        if (reply instanceof Message.Return returned) {
            count(bytes);
            Payload answer = returned.answer();
            if (answer == null) {
                abandon(address + " refused: " + returned.refusal());
            } else {
                A content = answer.open(codec);
                requests.close(call.request());
                result.complete(new Reply<>(from, content, requests.now() - started));
            }
        }
    }

    @Override
    void overdue() {
        if (tries == 1 && to != null) {
            requests.doubt(new Peer(to, address));
        }
        if (tries < TRIES) {
            send();
        } else {
            requests.host().hangUp(address);
            abandon(address + " does not answer");
        }
    }

    @Override
    void abandon(String why) {
        requests.close(call.request());
        result.completeExceptionally(new KithException(why));
    }
}
