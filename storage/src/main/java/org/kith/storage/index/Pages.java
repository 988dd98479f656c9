package org.kith.storage.index;

import com.google.common.collect.AbstractIterator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.ring.Peer;
import org.kith.storage.index.Entries.Page;
import org.kith.storage.index.Lookup.Errand;

/** Runs errands round by round, as the reader asks for more. An errand whose page was not its last goes again. */
final class Pages extends AbstractIterator<Pages.Fetched> {
    /** A page, and who had it. */
    record Fetched(Lookup lookup, Peer owner, Page page) {}

    private final Inquiry inquiry;
    private final Queue<Errand> waiting;
    private final Queue<Fetched> fetched = new ArrayDeque<>();

    Pages(Inquiry inquiry, List<Errand> errands) {
        this.inquiry = inquiry;
        waiting = new ArrayDeque<>(errands);
    }

    @Override
    protected @Nullable Fetched computeNext() {
        while (fetched.isEmpty() && !waiting.isEmpty()) {
            fetch();
        }
        return fetched.isEmpty() ? endOfData() : fetched.remove();
    }

    private void fetch() {
        List<Errand> round = new ArrayList<>();
        while (!waiting.isEmpty() && round.size() < Inquiry.QUESTIONS_AT_ONCE) {
            round.add(waiting.remove());
        }
        List<Answer<Page>> answers = new ArrayList<>(
                inquiry.ask(Entries.MATCH, round.stream().map(Errand::question).toList()));
        // Replies come in any order; sorted, the same data gives the same rows in the same order on every transport.
        answers.sort(Comparator.<Answer<Page>>comparingInt(Answer::index)
                .thenComparingLong(answer -> answer.span().from()));
        for (Answer<Page> answer : answers) {
            Errand errand = round.get(answer.index());
            fetched.add(new Fetched(errand.lookup(), answer.owner(), answer.content()));
            if (!answer.content().resume().isEmpty()) {
                waiting.add(errand.resume(answer.span(), answer.content().resume()));
            }
        }
    }
}
