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

/**
 * Sends requests to knowledge bases by id. It caches their records, and rereads one when its node is silent. On the
 * node's thread.
 */
public final class BaseLocator {
    /** A knowledge base that did not answer. */
    public record Silence(long id, @Nullable BaseRecord record, String why) {
        /** In words for users. */
        public String gap() {
            return (record == null ? "a knowledge base" : "the knowledge base of " + record.name())
                    + " could not be asked: " + why;
        }
    }

    private final Map<Long, BaseRecord> records = new HashMap<>();
    private BaseDirectory.Listing all = new BaseDirectory.Listing(0, List.of());

    /** The records of all knowledge bases that hold triples, as they are now. */
    public CompletableFuture<BaseDirectory.Listing> all(Job job) {
        BaseDirectory.Listing known = all;
        return job.ask(BaseDirectory.KEY, BaseDirectory.READ, new BaseDirectory.Selection(new long[0], known.epoch()))
                .thenApply(read -> {
                    if (read.epoch() == known.epoch()) {
                        return known;
                    }
                    learn(read.list());
                    all = new BaseDirectory.Listing(
                            read.epoch(),
                            read.list().stream()
                                    .filter(record -> !record.empty() || record.lost())
                                    .toList());
                    return all;
                });
    }

    public void learn(List<BaseRecord> fresh) {
        fresh.forEach(record -> records.put(record.id(), record));
    }

    /** Reads the records that are not cached yet. */
    CompletableFuture<?> know(Job job, Collection<Long> ids) {
        return read(job, ids.stream().filter(id -> !records.containsKey(id)).toList());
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
        return askEach(job, kind, questions, (record, answer) -> answers.put(record.id(), answer))
                .thenApply(silent -> {
                    silent.forEach(one -> job.gap(one.gap()));
                    return Maps.toMap(
                            Sets.filter(questions.keySet(), answers::containsKey),
                            id -> requireNonNull(answers.get(id)));
                });
    }

    /**
     * Passes on each answer as it arrives, and returns who gave none. An emptied knowledge base does not count as
     * silent.
     */
    public <Q, A> CompletableFuture<List<Silence>> askEach(
            Job job, RemoteTask<Q, A> kind, Map<Long, Q> questions, BiConsumer<BaseRecord, A> answers) {
        return know(job, questions.keySet())
                .handle((known, failure) -> failure == null
                        ? "it is not in the directory"
                        : "the directory cannot be read: " + reason(failure))
                .thenCompose(unknown -> Futures.all(questions.entrySet().stream()
                        .map(question -> {
                            BaseRecord record = records.get(question.getKey());
                            return record == null
                                    ? completedFuture(Optional.of(new Silence(question.getKey(), null, unknown)))
                                    : askOne(job, kind, record, question.getValue(), answers, true);
                        })
                        .toList()))
                .thenApply(silent -> silent.stream().flatMap(Optional::stream).toList());
    }

    private <Q, A> CompletableFuture<Optional<Silence>> askOne(
            Job job,
            RemoteTask<Q, A> kind,
            BaseRecord record,
            Q question,
            BiConsumer<BaseRecord, A> answers,
            boolean mayHaveMoved) {
        return job.send(record.peer(), kind, question)
                .thenApply(answer -> {
                    answers.accept(record, answer);
                    return Optional.<Silence>empty();
                })
                .exceptionallyCompose(failure -> read(job, mayHaveMoved ? List.of(record.id()) : List.of())
                        .handle((read, unread) -> records.getOrDefault(record.id(), record))
                        .thenCompose(now -> now.peer().equals(record.peer())
                                ? completedFuture(Optional.of(new Silence(record.id(), now, reason(failure)))
                                        .filter(silence -> !now.empty() || now.lost()))
                                : askOne(job, kind, now, question, answers, false)));
    }

    /** Describes a network failure. Any other exception is rethrown. */
    static String reason(Throwable failure) {
        if (Futures.cause(failure) instanceof KithException known) {
            return String.valueOf(known.getMessage());
        }
        throw new CompletionException(Futures.cause(failure));
    }
}
