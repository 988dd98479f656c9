package org.kith.shell.output;

import com.google.gson.JsonObject;
import java.util.List;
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
 */
public record Reply(
        Supplier<JsonObject> json,
        Consumer<Page> text,
        @Nullable Cost cost,
        boolean complete,
        List<String> warnings) {

    public static Reply of(Supplier<JsonObject> json, Consumer<Page> text) {
        return new Reply(json, text, null, true, List.of());
    }

    /** Another answer, with this one's cost and doubts. */
    public Reply showing(Supplier<JsonObject> otherJson, Consumer<Page> otherText) {
        return new Reply(otherJson, otherText, cost, complete, warnings);
    }

    public Reply costing(Cost spent) {
        return new Reply(json, text, spent, complete, warnings);
    }

    public Reply warning(List<String> more) {
        return new Reply(
                json,
                text,
                cost,
                complete,
                Stream.concat(warnings.stream(), more.stream()).toList());
    }

    /** Marks the answer as incomplete, if there is any reason to. */
    public Reply lacking(List<String> reasons) {
        return new Reply(json, text, cost, complete && reasons.isEmpty(), warnings).warning(reasons);
    }
}
