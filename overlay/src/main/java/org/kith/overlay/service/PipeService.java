package org.kith.overlay.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.service.Advertisement.Attribute;
import org.kith.overlay.service.Advertisement.Kind;

/**
 * A sender asks the rendezvous who listens, and then routes the message to the listeners' ids. So it finds them at any
 * address, and copies for many listeners travel together for as long as their routes agree.
 */
record PipeService(Services services) implements Pipes {
    /** Copies go out in batches of about this size, since the first hop may have to carry them all. */
    private static final int BATCH_BYTES = 512 << 10;

    @Override
    public CompletableFuture<?> open(Pipe pipe, Pipe.Type type, List<Attribute> attributes, Meter meter) {
        return services.withPortfolio(portfolio -> {
            portfolio.requireMember(pipe.group());
            if (pipe.name().equals(Pipe.TALK.name())) {
                throw new KithException("every peer has the pipe talk already; choose another name");
            }
            var advertisement = new Advertisement(Kind.PIPE, pipe.name(), type.with(attributes));
            return portfolio.keep(AdvertisementLease.leased(pipe.group(), advertisement), meter);
        });
    }

    @Override
    public CompletableFuture<Boolean> close(Pipe pipe, Meter meter) {
        return services.withPortfolio(portfolio -> portfolio.withdraw(AdvertisementLease.Title.of(pipe), meter));
    }

    @Override
    public CompletableFuture<Delivery> send(Pipe pipe, String text, Meter meter) {
        return services.withPortfolio(portfolio -> {
            portfolio.requireMember(pipe.group());
            Inboxes.Letter letter = write(pipe, text);
            return new DiscoveryService(services)
                    .exactly(AdvertisementLease.Title.of(pipe), meter)
                    .thenCompose(listeners -> {
                        if (listeners.isEmpty()) {
                            throw new KithException(
                                    "nobody listens on a pipe " + pipe.name() + " in the group " + pipe.group());
                        }
                        return deliver(letter, Lists.transform(listeners, Listing::publisher), meter);
                    });
        });
    }

    @Override
    public CompletableFuture<Delivery> talk(Contact to, String text, Meter meter) {
        return services.node().onNode(() -> deliver(write(Pipe.TALK, text), List.of(to), meter));
    }

    private Inboxes.Letter write(Pipe pipe, String text) {
        if (text.getBytes(UTF_8).length > MOST_BYTES) {
            throw new KithException("a message may take " + (MOST_BYTES >> 10) + " KiB; send it in parts");
        }
        return services.inboxes().write(pipe, text);
    }

    private CompletableFuture<Delivery> deliver(Inboxes.Letter letter, List<Contact> listeners, Meter meter) {
        List<Contact> reached = new ArrayList<>();
        List<String> gaps = new ArrayList<>();
        CompletableFuture<?> sent = completedFuture(true);
        int atOnce = Math.max(1, BATCH_BYTES / Inboxes.SERVICE.question().size(letter));
        for (List<Contact> batch : Lists.partition(listeners, atOnce)) {
            List<Question<Inboxes.Letter>> copies = batch.stream()
                    .map(listener -> Question.about(listener.peer().id(), letter))
                    .toList();
            sent = sent.thenCompose(before -> services.node().ask(Inboxes.SERVICE, copies, meter))
                    .thenAccept(answers -> {
                        gaps.addAll(answers.failures());
                        answers.list()
                                .forEach(answer -> note(batch.get(answer.index()), answer.content(), reached, gaps));
                    });
        }
        return sent.thenApply(done -> new Delivery(
                reached.stream().sorted(Comparator.comparing(Contact::name)).toList(), List.copyOf(gaps)));
    }

    private static void note(Contact listener, Inboxes.Receipt receipt, List<Contact> reached, List<String> gaps) {
        switch (receipt.fate()) {
            case TAKEN -> reached.add(listener);
            case FULL -> gaps.add("the inbox of " + listener.name() + " is full");
            case CLOSED -> gaps.add(listener.name() + " no longer listens");
            case GONE -> gaps.add(listener.name() + " is not in the overlay now");
        }
    }

    @Override
    public CompletableFuture<?> arrival(Pipe pipe, Duration patience) {
        return services.withPortfolio(portfolio ->
                Inboxes.isOpen(pipe, portfolio) ? services.inboxes().arrival(pipe, patience) : completedFuture(false));
    }

    @Override
    public CompletableFuture<List<Message>> peek(Pipe pipe) {
        return services.node().onNode(() -> completedFuture(services.inboxes().peek(pipe)));
    }

    @Override
    public CompletableFuture<List<Message>> take(Pipe pipe) {
        return services.withPortfolio(portfolio -> {
            List<Message> messages = services.inboxes().take(pipe);
            if (messages.isEmpty() && !Inboxes.isOpen(pipe, portfolio)) {
                throw new KithException(services.self().name() + " does not listen on a pipe " + pipe.name()
                        + " in the group " + pipe.group() + "; open it first");
            }
            return completedFuture(messages);
        });
    }
}
