package org.kith.shell.format;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.kith.shell.output.Page;
import org.kith.shell.output.StreamedList;
import org.kith.storage.cancel.Cancellation;

/** The rows of a SELECT or the triples of a CONSTRUCT, as the listing of a reply. */
public final class AnswerListing implements StreamedList {
    private final AnswerWriter answer;
    private final BiConsumer<AnswerWriter, Page> text;
    private final boolean document;
    private List<String> gaps = List.of();

    /** @param text prints the answer, or the part of it that a variable can hold */
    public AnswerListing(AnswerWriter answer, BiConsumer<AnswerWriter, Page> text, boolean document) {
        this.answer = answer;
        this.text = text;
        this.document = document;
    }

    @Override
    public String name() {
        return answer.isGraph() ? "ntriples" : "results.bindings";
    }

    @Override
    public boolean isDocument() {
        return document;
    }

    @Override
    public void forEach(Consumer<String> items) {
        answer.items().forEach(item -> {
            Cancellation.check();
            items.accept(item);
        });
    }

    @Override
    public Held hold(long bytes) {
        List<String> items = new ArrayList<>();
        long used = 0;
        for (Iterator<String> rest = answer.items().iterator(); rest.hasNext(); ) {
            String item = rest.next();
            used += StreamedList.bytesToHold(item);
            if (used > bytes && items.size() >= ALWAYS_LISTED) {
                gaps = List.of(StreamedList.tooLongToHold(items.size()));
                break;
            }
            items.add(item);
        }
        return new Held(items, Page.capture(page -> text.accept(answer.first(items.size()), page)));
    }

    @Override
    public List<String> gaps() {
        return gaps;
    }
}
