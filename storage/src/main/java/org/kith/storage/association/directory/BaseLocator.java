package org.kith.storage.association.directory;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;

/** Reaches knowledge bases by their ids. It remembers cards, and reads one again when its node is silent. On the node's thread. */
public final class BaseLocator {
    /** One that has not answered. */
    public record Silence(long id, @Nullable BaseRecord card, String why) {
        /** In words for users. */
        public String gap() {
            return (card == null ? "a knowledge base" : "the knowledge base of " + card.name())
                    + " could not be asked: " + why;
        }
    }

    private final Map<Long, BaseRecord> cards = new HashMap<>();
    private BaseDirectory.Cards all = new BaseDirectory.Cards(0, List.of());

    /** The cards of all knowledge bases that hold triples, as they are now. */
    public CompletableFuture<BaseDirectory.Cards> all(Job job) {
        BaseDirectory.Cards known = all;
        return job.ask(BaseDirectory.KEY, BaseDirectory.READ, new BaseDirectory.Selection(new long[0], known.epoch()))
                .thenApply(read -> {
                    if (read.epoch() == known.epoch()) {
                        return known;
                    }
                    learn(read.list());
                    all = new BaseDirectory.Cards(
                            read.epoch(),
                            read.list().stream()
                                    .filter(card -> !card.empty() || card.lost())
                                    .toList());
                    return all;
                });
    }

    public void learn(List<BaseRecord> fresh) {
        fresh.forEach(card -> cards.put(card.id(), card));
    }

    /** Reads those of some cards that it does not have. */
    CompletableFuture<?> know(Job job, Collection<Long> ids) {
        return read(job, ids.stream().filter(id -> !cards.containsKey(id)).toList());
    }

    private CompletableFuture<?> read(Job job, List<Long> ids) {
        return ids.isEmpty()
                ? completedFuture(true)
                : job.ask(BaseDirectory.KEY, BaseDirectory.READ, new BaseDirectory.Selection(Longs.toArray(ids), 0))
                        .thenAccept(read -> learn(read.list()));
    }

    /** Gives the answers in the order of the questions. Each one that is missing is a gap of the job. */
    public <Q, A> CompletableFuture<Map<Long, A>> ask(Job job, RemoteTask<Q, A> kind, Map<Long, Q> questions) {
        Map<Long, A> answers = new HashMap<>();
        return askEach(job, kind, questions, (card, answer) -> answers.put(card.id(), answer))
                .thenApply(silent -> {
                    silent.forEach(one -> job.gap(one.gap()));
                    return Maps.toMap(
                            Sets.filter(questions.keySet(), answers::containsKey),
                            id -> requireNonNull(answers.get(id)));
                });
    }

    /** Passes on each answer as it comes, and then tells who gave none. One that has been emptied is not missed. */
    public <Q, A> CompletableFuture<List<Silence>> askEach(
            Job job, RemoteTask<Q, A> kind, Map<Long, Q> questions, BiConsumer<BaseRecord, A> answers) {
        return know(job, questions.keySet())
                .handle((known, failure) ->
                        failure == null ? "it is not on the roster" : "the roster cannot be read: " + reason(failure))
                .thenCompose(unknown -> Futures.all(questions.entrySet().stream()
                        .map(question -> {
                            BaseRecord card = cards.get(question.getKey());
                            return card == null
                                    ? completedFuture(Optional.of(new Silence(question.getKey(), null, unknown)))
                                    : askOne(job, kind, card, question.getValue(), answers, true);
                        })
                        .toList()))
                .thenApply(silent -> silent.stream().flatMap(Optional::stream).toList());
    }

    private <Q, A> CompletableFuture<Optional<Silence>> askOne(
            Job job,
            RemoteTask<Q, A> kind,
            BaseRecord card,
            Q question,
            BiConsumer<BaseRecord, A> answers,
            boolean mayHaveMoved) {
        return job.send(card.peer(), kind, question)
                .thenApply(answer -> {
                    answers.accept(card, answer);
                    return Optional.<Silence>empty();
                })
                .exceptionallyCompose(failure -> read(job, mayHaveMoved ? List.of(card.id()) : List.of())
                        .handle((read, unread) -> cards.getOrDefault(card.id(), card))
                        .thenCompose(now -> now.peer().equals(card.peer())
                                ? completedFuture(Optional.of(new Silence(card.id(), now, reason(failure)))
                                        .filter(silence -> !now.empty() || now.lost()))
                                : askOne(job, kind, now, question, answers, false)));
    }

    /** A failure of the network, in words. A fault of the program goes on. */
    static String reason(Throwable failure) {
        if (Futures.cause(failure) instanceof KithException known) {
            return String.valueOf(known.getMessage());
        }
        throw new CompletionException(Futures.cause(failure));
    }
}
