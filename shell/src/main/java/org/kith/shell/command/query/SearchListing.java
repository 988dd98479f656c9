package org.kith.shell.command.query;

import com.google.common.collect.Iterables;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.StreamedList;

/** What a search has found, listed until its deadline. It comes in sections, such as the kinds of association. */
final class SearchListing<T> implements StreamedList {
    /** Supplies the items to the code that prints the text. */
    interface Sections<T> {
        /** Passes up to {@code most} items of a section to the printer, and returns their number. */
        long print(int section, int most, Consumer<T> printer);
    }

    private final String name;
    private final List<? extends Iterable<T>> sections;
    private final Deadline deadline;
    private final Function<T, JsonObject> json;
    private final BiConsumer<Sections<T>, Page> text;
    private final Set<String> gaps = new LinkedHashSet<>();

    /** @param sections all the items that the JSON lists; the text may show fewer */
    SearchListing(
            String name,
            List<? extends Iterable<T>> sections,
            Deadline deadline,
            Function<T, JsonObject> json,
            BiConsumer<Sections<T>, Page> text) {
        this.name = name;
        this.sections = sections;
        this.deadline = deadline;
        this.json = json;
        this.text = text;
    }

    /** The same, with more text at its end. */
    SearchListing<T> followedBy(Consumer<Page> more) {
        return new SearchListing<>(name, sections, deadline, json, text.andThen((items, page) -> more.accept(page)));
    }

    void print(Page page) {
        text.accept(
                (section, most, printer) -> {
                    var printed = new AtomicLong();
                    readWhile(Iterables.limit(sections.get(section), most), item -> {
                        printer.accept(item);
                        printed.incrementAndGet();
                        return true;
                    });
                    return printed.get();
                },
                page);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void forEach(Consumer<String> items) {
        sections.forEach(section -> readWhile(section, item -> {
            items.accept(Json.line(json.apply(item)));
            return true;
        }));
    }

    @Override
    public Held hold(long bytes) {
        List<String> items = new ArrayList<>();
        List<List<T>> held = new ArrayList<>();
        var used = new AtomicLong();
        for (Iterable<T> section : sections) {
            List<T> kept = new ArrayList<>();
            held.add(kept);
            readWhile(section, item -> {
                String line = Json.line(json.apply(item));
                if (used.addAndGet(StreamedList.bytesToHold(line)) > bytes && kept.size() >= ALWAYS_LISTED) {
                    gaps.add(StreamedList.tooLongToHold(kept.size()));
                    return false;
                }
                items.add(line);
                kept.add(item);
                return true;
            });
        }
        Sections<T> again = (section, most, printer) -> {
            List<T> shown = held.get(section)
                    .subList(0, Math.min(most, held.get(section).size()));
            shown.forEach(printer);
            return shown.size();
        };
        return new Held(items, Page.capture(page -> text.accept(again, page)));
    }

    private void readWhile(Iterable<T> items, Predicate<T> reader) {
        if (!deadline.readWhile(items, reader)) {
            gaps.add(deadline.gap("the list"));
        }
    }

    @Override
    public List<String> gaps() {
        return List.copyOf(gaps);
    }
}
