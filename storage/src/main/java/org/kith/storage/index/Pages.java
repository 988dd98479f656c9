package org.kith.storage.index;

import com.google.common.collect.AbstractIterator;
import com.google.protobuf.ByteString;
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

    private static final int GROWTH = 8;

    private final Inquiry inquiry;
    private final Search search;
    private final Queue<Errand> waiting;
    private final Queue<Fetched> fetched = new ArrayDeque<>();
    private int roundSize;
    private int pageSize;

    /**
     * How to search.
     *
     * @param step what the rounds are charged to
     * @param wanted how many matches are likely to be read; if few, rounds and pages start small, and grow
     * @param except the publisher whose entries do not count, or nothing
     */
    record Search(Trace.Entry step, int wanted, ByteString except) {}

    Pages(Inquiry inquiry, List<Errand> errands, Search search) {
        this.inquiry = inquiry;
        this.search = search;
        waiting = new ArrayDeque<>(errands);
        boolean few = search.wanted < Entries.PAGE_QUADS;
        roundSize = few ? search.step.lookups() : Inquiry.QUESTIONS_AT_ONCE;
        pageSize = few ? search.wanted : GROWTH * Entries.PAGE_QUADS;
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
        while (!waiting.isEmpty() && round.size() < Math.min(roundSize, Inquiry.QUESTIONS_AT_ONCE)) {
            round.add(waiting.remove());
        }
        var questions = round.stream()
                .map(errand ->
                        errand.question(errand.isWide() ? Math.max(1, pageSize / GROWTH) : pageSize, search.except))
                .toList();
        List<Answer<Page>> answers = new ArrayList<>(inquiry.ask(Entries.MATCH, questions, search.step));
        roundSize = GROWTH * Math.min(roundSize, Inquiry.QUESTIONS_AT_ONCE);
        pageSize = GROWTH * Math.min(pageSize, Entries.PAGE_QUADS);
        // Replies come in any order; sorted, the same data gives the same rows in the same order on every transport.
        answers.sort(Comparator.<Answer<Page>>comparingInt(Answer::index)
                .thenComparingLong(answer -> answer.span().from()));
        for (Answer<Page> answer : answers) {
            Errand errand = round.get(answer.index());
            fetched.add(new Fetched(errand.lookup(), answer.owner(), answer.content()));
            if (!answer.content().resume().isEmpty()) {
                waiting.add(new Errand(
                        errand.lookup(), answer.span(), answer.content().resume()));
            }
        }
    }
}
