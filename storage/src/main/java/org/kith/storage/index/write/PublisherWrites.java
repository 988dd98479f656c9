package org.kith.storage.index.write;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.ObjIntConsumer;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.layout.Entries;

/**
 * One publisher's writes to the index. Those of a cancelled operation travel on, and must arrive before the next one
 * starts, or an old entry could overtake its own removal. For one thread at a time.
 */
public final class PublisherWrites {
    private final OverlayNode node;
    private final List<CompletableFuture<?>> underWay = new ArrayList<>();

    public PublisherWrites(OverlayNode node) {
        this.node = node;
    }

    public long publisher() {
        return node.identity().id().position();
    }

    public <T> CompletableFuture<T> track(CompletableFuture<T> write) {
        underWay.removeIf(CompletableFuture::isDone);
        underWay.add(write);
        return write;
    }

    public void finishEarlier() {
        underWay.forEach(write -> node.await(write.handle((value, failure) -> true)));
        underWay.clear();
        node.beginEra();
    }

    /** Reads from whichever copy of a directory answers first. From any thread. */
    <A> A askAny(Service<Service.Nothing, A> service, List<Id> copies, Meter meter) {
        var answers = node.await(node.ask(
                service, Lists.transform(copies, copy -> Question.about(copy, Service.NOTHING)), meter));
        return (answers.list().isEmpty() ? answers.orThrow() : answers.list())
                .get(0)
                .content();
    }

    /** Blocks until all questions are answered, and gives each answer with the number of its question. */
    <Q, A> void ask(Service<Q, A> service, List<Question<Q>> questions, Meter meter, ObjIntConsumer<A> answers) {
        finishEarlier();
        for (int from = 0; from < questions.size(); from += Entries.QUESTIONS_AT_ONCE) {
            var some = questions.subList(from, Math.min(questions.size(), from + Entries.QUESTIONS_AT_ONCE));
            for (Answer<A> answer :
                    node.await(track(node.ask(service, some, meter))).orThrow()) {
                answers.accept(answer.content(), from + answer.index());
            }
        }
    }
}
