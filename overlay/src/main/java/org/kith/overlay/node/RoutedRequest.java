package org.kith.overlay.node;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.message.Item;
import org.kith.overlay.message.Message;
import org.kith.overlay.message.Step;
import org.kith.overlay.message.Trail;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.wire.Payload;

/**
 * A batch of questions on its way to the owners of their keys. It crosses off the spans that owners have answered for,
 * so it knows that it is complete without knowing how many nodes there are.
 */
final class RoutedRequest<A> extends PendingRequest {
    /** The waits double, so the last try ends 30 timeouts after the last sign of life. */
    private static final int TRIES = 4;

    /** An owner refuses while its keys are on their way to it. These waits double too, to three timeouts in all. */
    private static final int REFUSALS = 7;

    private static final class Open {
        final Payload payload;
        final List<Span> spans = new ArrayList<>(1);

        Open(Payload payload, Span span) {
            this.payload = payload;
            spans.add(span);
        }

        /** Crosses the span off. False if it, or a part of it, already was. */
        boolean close(Span span) {
            for (int i = 0; i < spans.size(); i++) {
                if (spans.get(i).contains(span)) {
                    spans.addAll(spans.remove(i).without(span));
                    return true;
                }
            }
            return false;
        }
    }

    private final CompletableFuture<Answers<A>> result = new CompletableFuture<>();
    private final PendingRequests requests;
    private final Router router;
    private final Service<?, A> service;
    private final Meter meter;
    private final int hopsBefore;
    private final boolean traced;
    private final List<Open> questions = new ArrayList<>();
    private final List<Answer<A>> answers = new ArrayList<>();
    private final Set<String> failures = new LinkedHashSet<>(0);
    private final Multiset<Span> refusals = HashMultiset.create(0);
    private final long id;
    private List<Step> steps = List.of();
    private int unanswered;
    private int tries;

    <Q> RoutedRequest(
            PendingRequests requests,
            Router router,
            Service<Q, A> service,
            List<Question<Q>> asked,
            Meter meter,
            boolean traced) {
        this.requests = requests;
        this.router = router;
        this.service = service;
        this.meter = meter;
        this.traced = traced;
        hopsBefore = meter.hops();
        for (Question<Q> question : asked) {
            questions.add(new Open(Payload.of(service.question(), question.content()), question.span()));
        }
        unanswered = questions.size();
        id = requests.open(this);
    }

    /** Never fails: what could not be had is told in the answers. */
    CompletableFuture<Answers<A>> start() {
        sendAll();
        finishIfDone();
        return result;
    }

    /** The route of the last answer, if this request is traced. */
    List<Step> steps() {
        return steps;
    }

    int tries() {
        return tries;
    }

    private void sendAll() {
        List<Item> items = new ArrayList<>(unanswered);
        for (int index = 0; index < questions.size(); index++) {
            for (Span span : questions.get(index).spans) {
                items.add(new Item(index, span, questions.get(index).payload));
            }
        }
        due = requests.now() + (requests.timeout() << ++tries);
        send(items, tries > 1 || router.isSuspicious());
    }

    private void send(List<Item> items, boolean careful) {
        router.dispatch(new Message.Routed(
                id, service.id(), requests.self(), items, Trail.start(traced), careful, requests.fencingToken()));
    }

    @Override
    void reply(Peer from, Message reply, int bytes) {
        if (!(reply instanceof Message.Delivered delivered)) {
            return;
        }
        Trail trail = delivered.trail();
        meter.add(hopsBefore + trail.hops(), trail.messages() + Integer.signum(bytes), trail.bytes() + bytes);
        steps = trail.steps();
        due = Math.max(due, requests.now() + 2 * requests.timeout());
        List<Item> items = delivered.items().stream()
                .filter(item -> item.index() >= 0 && item.index() < questions.size())
                .toList();
        if (delivered.refusal() != null) {
            refused(items, delivered.refusal());
        } else {
            for (Item item : items) {
                A content = item.payload().open(service.answer());
                if (close(item)) {
                    answers.add(new Answer<>(item.index(), item.span(), from, content));
                }
            }
        }
        finishIfDone();
    }

    private boolean close(Item item) {
        Open question = questions.get(item.index());
        boolean closed = question.close(item.span());
        if (closed && question.spans.isEmpty()) {
            unanswered--;
        }
        return closed;
    }

    private void refused(List<Item> items, String why) {
        int before = items.isEmpty() ? REFUSALS : refusals.add(items.get(0).span(), 1);
        if (before >= REFUSALS - 1) {
            items.stream().filter(this::close).forEach(item -> failures.add(why));
            return;
        }
        List<Item> again = items.stream()
                .map(item -> new Item(item.index(), item.span(), questions.get(item.index()).payload))
                .toList();
        requests.host().schedule((requests.timeout() / 20) << before, () -> {
            if (!result.isDone()) {
                send(again, router.isSuspicious());
            }
        });
    }

    @Override
    void overdue() {
        if (tries < TRIES) {
            sendAll();
        } else {
            abandon("the owners of " + unanswered + " of " + questions.size() + " keys did not answer in time");
        }
    }

    @Override
    void abandon(String why) {
        failures.add(why);
        unanswered = 0;
        finishIfDone();
    }

    private void finishIfDone() {
        if (unanswered == 0) {
            requests.close(id);
            result.complete(new Answers<>(answers, List.copyOf(failures)));
        }
    }
}
