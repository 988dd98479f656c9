package org.kith.storage.index.scan;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.ring.Peer;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Entries.Page;
import org.kith.storage.index.scan.PatternScan.Cursor;
import org.kith.storage.sparql.source.QuadSource;

/**
 * Fetches a page for each cursor, round by round, as the reader asks for more. A cursor stays until its last page.
 *
 * <p>In an ordered search the pages come cursor by cursor, and within a cursor by key. The matches then have one order,
 * wherever pages end and whichever nodes hold the keys. Pages that arrive before their turn wait.
 */
final class PageFetcher extends AbstractIterator<PageFetcher.Fetched> {
    private sealed interface Item {}

    /** A page, and who had it. */
    record Fetched(PatternScan lookup, Peer owner, Page page) implements Item {}

    private record Pending(Cursor cursor) implements Item {}

    /**
     * How to search.
     *
     * @param step what the rounds are charged to
     * @param demand if it wants few matches, rounds and pages start small, and grow
     * @param except the publisher whose entries do not count, or nothing
     */
    record Search(Trace.Entry step, QuadSource.Demand demand, ByteString except) {}

    private static final int GROWTH = 8;

    /** A cursor skips a round if this many bytes are buffered ahead of it. */
    private static final long READ_AHEAD_BYTES = 8 << 20;

    private final IndexRequests requests;
    private final Search search;

    /** What the reader has yet to get, in the order in which it will. */
    private final Deque<Item> agenda = new ArrayDeque<>();

    private int roundSize;
    private int pageSize;
    private long bytesRead;

    PageFetcher(IndexRequests requests, List<Cursor> cursors, Search search) {
        this.requests = requests;
        this.search = search;
        cursors.forEach(cursor -> agenda.add(new Pending(cursor)));

        roundSize = wantsFew() ? search.step.lookups() : Entries.QUESTIONS_AT_ONCE;
        pageSize = wantsFew() ? search.demand.wanted() : GROWTH * Entries.PAGE_QUADS;
    }

    private boolean wantsFew() {
        return search.demand.wanted() < Entries.PAGE_QUADS;
    }

    @Override
    protected @Nullable Fetched computeNext() {
        while (agenda.peek() instanceof Pending) {
            fetch();
        }
        if (!(agenda.poll() instanceof Fetched next)) {
            return endOfData();
        }
        bytesRead += next.page.terms().size();
        return next;
    }

    /** Fetches pages for the cursors at the front of the agenda, and inserts them in order. */
    private void fetch() {
        List<Item> front = new ArrayList<>();
        List<Cursor> round = new ArrayList<>();
        long waiting = 0;
        // For a reader that may soon stop, a scan of a whole domain reads ahead no more than has been consumed.
        long readAhead = ((Pending) agenda.element()).cursor.isWide() && wantsFew()
                ? Math.min(READ_AHEAD_BYTES, bytesRead)
                : READ_AHEAD_BYTES;
        while (!agenda.isEmpty()
                && round.size() < Math.min(roundSize, Entries.QUESTIONS_AT_ONCE)
                && waiting <= readAhead) {
            Item item = agenda.remove();
            front.add(item);
            if (item instanceof Fetched early) {
                waiting += early.page.terms().size();
            } else {
                round.add(((Pending) item).cursor);
            }
        }
        ListMultimap<Integer, Answer<Page>> answers = ask(round);
        List<Item> renewed = new ArrayList<>();
        int asked = 0;
        for (Item item : front) {
            if (item instanceof Pending pending) {
                answers.get(asked++).forEach(answer -> file(pending.cursor.lookup(), answer, renewed));
            } else {
                renewed.add(item);
            }
        }
        Lists.reverse(renewed).forEach(agenda::addFirst);
    }

    private void file(PatternScan lookup, Answer<Page> answer, List<Item> front) {
        Page page = answer.content();
        front.add(new Fetched(lookup, answer.owner(), page));
        if (!page.resume().isEmpty()) {
            (search.demand.ordered() ? front : agenda)
                    .add(new Pending(new Cursor(lookup, answer.span(), page.resume())));
        }
    }

    /** The answers to each cursor, by key. Replies come in any order. */
    private ListMultimap<Integer, Answer<Page>> ask(List<Cursor> round) {
        var questions = round.stream()
                .map(cursor ->
                        cursor.question(cursor.isWide() ? Math.max(1, pageSize / GROWTH) : pageSize, search.except))
                .toList();
        List<Answer<Page>> answers = new ArrayList<>(requests.ask(Entries.MATCH, questions, search.step));
        roundSize = GROWTH * Math.min(roundSize, Entries.QUESTIONS_AT_ONCE);
        pageSize = GROWTH * Math.min(pageSize, Entries.PAGE_QUADS);
        answers.sort(Comparator.comparingLong(answer -> answer.span().from()));
        return Multimaps.index(answers, Answer::index);
    }
}
