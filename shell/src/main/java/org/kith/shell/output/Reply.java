package org.kith.shell.output;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.storage.Answer;

/**
 * A command's answer in both its forms, of which only the one that is shown gets built.
 *
 * @param cost null for a command that does not use the overlay
 * @param complete false when a part of the answer may be missing; the warnings then say why
 * @param listing a long list that is streamed into the JSON as it is written
 * @param sources the listings that this answer is made from, whose gaps count once it is {@linkplain #settled settled}
 */
public record Reply(
        Supplier<JsonObject> json,
        Consumer<Page> text,
        @Nullable Cost cost,
        boolean complete,
        List<String> warnings,
        @Nullable StreamedList listing,
        List<StreamedList> sources) {

    public Reply(
            Supplier<JsonObject> json,
            Consumer<Page> text,
            @Nullable Cost cost,
            boolean complete,
            List<String> warnings) {
        this(json, text, cost, complete, warnings, null, List.of());
    }

    public static Reply of(Supplier<JsonObject> json, Consumer<Page> text) {
        return new Reply(json, text, null, true, List.of());
    }

    /** A reply of one line. Its JSON has the given names and values, as {@link Json#object} takes them. */
    public static Reply line(String text, @Nullable Object... fields) {
        return of(() -> Json.object(fields), page -> page.line(text));
    }

    /** A reply whose text is a document, and whose JSON has that in one field. */
    public static Reply document(String field, String text) {
        return of(() -> Json.object(field, text), page -> page.document(out -> out.write(text)));
    }

    /** A reply that lists records in one field of its JSON, and as a table above a summary in its text. */
    public static <T> Reply table(
            String field, List<T> records, List<String> header, Function<T, List<String>> row, String summary) {
        return of(() -> Json.object(field, records), page -> {
            page.table(header, Lists.transform(records, row::apply));
            page.line(summary);
        });
    }

    /** Takes on the cost, gaps and warnings of the answer that it shows. */
    public Reply about(Answer<?> answer) {
        return costing(answer.cost()).lacking(answer.gaps()).warning(answer.warnings());
    }

    /** The other reply's content, with this one's cost and the warnings and gaps of both. */
    public Reply showing(Reply other) {
        return new Reply(
                other.json,
                other.text,
                cost,
                complete && other.complete,
                both(warnings, other.warnings),
                other.listing,
                both(sources, other.sources));
    }

    public Reply streaming(StreamedList items) {
        return new Reply(json, text, cost, complete, warnings, items, both(sources, List.of(items)));
    }

    public Reply costing(Cost spent) {
        return new Reply(json, text, spent, complete, warnings, listing, sources);
    }

    public Reply warning(List<String> more) {
        return new Reply(json, text, cost, complete, both(warnings, more), listing, sources);
    }

    /** Marks the answer as incomplete, if there is any reason to. */
    public Reply lacking(List<String> reasons) {
        return new Reply(json, text, cost, complete && reasons.isEmpty(), both(warnings, reasons), listing, sources);
    }

    /** To be called after it has been written. Marks it as incomplete if a listing was cut short. */
    public Reply settled() {
        return new Reply(json, text, cost, complete, warnings)
                .lacking(sources.stream()
                        .flatMap(source -> source.gaps().stream())
                        .toList());
    }

    /** A copy that can be read many times, with as much of the listing as fits in {@code bytes} of heap. */
    public Reply held(long bytes) {
        if (listing == null) {
            return settled();
        }
        StreamedList.Held held = listing.hold(bytes);
        var line = new StringBuilder();
        writeJson(listing.name(), held.items()::forEach, line::append);
        JsonObject whole = JsonParser.parseString(line.toString()).getAsJsonObject();
        List<Page.Row> rows = held.rows();
        return showing(of(() -> whole, page -> page.replay(rows))).settled();
    }

    /** Gives its JSON in pieces. They make a valid object even if the listing fails on the way. */
    public void writeJson(Consumer<String> out) {
        if (listing == null) {
            out.accept(Json.line(json.get()));
        } else {
            writeJson(listing.name(), listing::forEach, out);
        }
    }

    /** Serialises the fields with a marker in the listing's place, and writes the items where the marker stands. */
    private void writeJson(String path, Consumer<Consumer<String>> items, Consumer<String> out) {
        JsonObject fields = json.get().deepCopy();
        int dot = path.indexOf('.');
        JsonObject parent = dot < 0 ? fields : fields.getAsJsonObject(path.substring(0, dot));
        String name = path.substring(dot + 1);
        boolean joined = parent.get(name) instanceof JsonPrimitive;
        String marker = UUID.randomUUID().toString();
        parent.addProperty(name, marker);
        List<String> around = Splitter.on('"' + marker + '"').splitToList(Json.line(fields));
        out.accept(around.get(0) + (joined ? '"' : '['));
        var first = new AtomicBoolean(true);
        try {
            items.accept(item -> out.accept(
                    joined ? item.substring(1, item.length() - 1) : first.getAndSet(false) ? item : "," + item));
        } finally {
            out.accept((joined ? '"' : ']') + around.get(1));
        }
    }

    private static <T> List<T> both(List<T> some, List<T> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }
}
