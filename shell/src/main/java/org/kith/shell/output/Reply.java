package org.kith.shell.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;

/**
 * A command's answer in both its forms, of which only the one that is shown gets built.
 *
 * @param cost null for a command that does not use the overlay
 * @param complete false when a part of the answer may be missing; the warnings then say why
 * @param listing what is still to be put into the JSON, where its field stands empty
 * @param sources the listings that this answer is made from, whose gaps count once it is {@linkplain #settled settled}
 */
public record Reply(
        Supplier<JsonObject> json,
        Consumer<Page> text,
        @Nullable Cost cost,
        boolean complete,
        List<String> warnings,
        @Nullable Listing listing,
        List<Listing> sources) {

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

    /** Another answer, with this one's cost and doubts. */
    public Reply showing(Supplier<JsonObject> otherJson, Consumer<Page> otherText) {
        return showing(of(otherJson, otherText));
    }

    /** Another answer, with this one's cost and the doubts of both. */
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

    public Reply streaming(Listing items) {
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

    /** After it has been written: the same, and incomplete if a listing was cut. */
    public Reply settled() {
        return new Reply(json, text, cost, complete, warnings)
                .lacking(sources.stream()
                        .flatMap(source -> source.gaps().stream())
                        .toList());
    }

    /** Settled, and with as much of its listing in memory as fits in so many bytes. It can be read many times. */
    public Reply held(long bytes) {
        if (listing == null) {
            return settled();
        }
        Listing.Held held = listing.hold(bytes);
        var items = new JsonArray();
        held.items().forEach(item -> items.add(JsonParser.parseString(item)));
        JsonObject whole = json.get();
        whole.add(listing.name(), items);
        List<Page.Row> rows = held.rows();
        return showing(() -> whole, page -> page.replay(rows)).settled();
    }

    /** Gives its JSON in pieces. They make a valid object even if the listing fails on the way. */
    public void writeJson(Consumer<String> out) {
        if (listing == null) {
            out.accept(Json.line(json.get()));
            return;
        }
        JsonObject fields = json.get();
        out.accept("{");
        String between = "";
        for (String name : fields.keySet()) {
            if (!name.equals(listing.name())) {
                out.accept(between + Json.line(new JsonPrimitive(name)) + ":" + Json.line(fields.get(name)));
                between = ",";
            }
        }
        out.accept(between + Json.line(new JsonPrimitive(listing.name())) + ":[");
        var first = new AtomicBoolean(true);
        try {
            listing.forEach(item -> out.accept(first.getAndSet(false) ? item : "," + item));
        } finally {
            out.accept("]}");
        }
    }

    private static <T> List<T> both(List<T> some, List<T> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }
}
