package org.kith.shell.interpreter;

import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.StreamedList;

/** The rows that a filter lets through. They are filtered as they are written. */
final class FilteredLines implements StreamedList {
    private final Consumer<Page> chosen;
    private List<String> gaps = List.of();

    private FilteredLines(Consumer<Page> chosen) {
        this.chosen = chosen;
    }

    /** @param chosen the rows, with the headings of all tables */
    static Reply reply(Consumer<Page> chosen) {
        var lines = new FilteredLines(chosen);
        return Reply.of(Json::object, page -> page.stream(lines::print)).streaming(lines);
    }

    /** A table keeps its heading only if it keeps a row. */
    private void print(Page page) {
        AtomicReference<Page.Row> heading = new AtomicReference<>();
        chosen.accept(Page.capturing(row -> {
            if (FilterInput.isHeading(row)) {
                heading.set(row);
                return;
            }
            if (row.style() == Page.Style.CELLS) {
                Optional.ofNullable(heading.getAndSet(null)).ifPresent(page::row);
            }
            page.row(row);
        }));
    }

    @Override
    public String name() {
        return "lines";
    }

    @Override
    public void forEach(Consumer<String> items) {
        chosen.accept(Page.capturing(row -> {
            if (!FilterInput.isHeading(row)) {
                items.accept(json(row));
            }
        }));
    }

    @Override
    public Held hold(long bytes) {
        var held = new Held(new ArrayList<>(), new ArrayList<>());
        var used = new AtomicLong();
        FilterInput.readWhile(this::print, row -> {
            if (!FilterInput.isHeading(row)) {
                String item = json(row);
                if (used.addAndGet(StreamedList.bytesToHold(item)) > bytes
                        && held.items().size() >= ALWAYS_LISTED) {
                    gaps = List.of(StreamedList.tooLongToHold(held.items().size()));
                    return false;
                }
                held.items().add(item);
            }
            held.rows().add(row);
            return true;
        });
        return held;
    }

    @Override
    public List<String> gaps() {
        return gaps;
    }

    private static String json(Page.Row row) {
        return Json.line(new JsonPrimitive(row.line()));
    }
}
