package org.kith.shell.output;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;

/**
 * Writes the line of JSON that reports one command. A short result is held back until the outcome is known. A long one
 * goes out as it comes, and then {@code ok} and {@code complete} stand after it.
 */
final class JsonEnvelope {
    private static final int HELD_CHARS = 1 << 18;

    private final String opening;
    private final Consumer<String> out;
    private final StringBuilder result = new StringBuilder();
    private boolean begun;

    JsonEnvelope(String command, Consumer<String> out) {
        this.out = out;
        opening = "{\"command\":" + Json.line(new JsonPrimitive(command));
    }

    /** Takes the next piece of the result. */
    void append(String piece) {
        if (result.length() > HELD_CHARS) {
            String text = (begun ? "" : opening + ",\"result\":") + result;
            begun = true;
            result.setLength(0);
            out.accept(text);
        }
        result.append(piece);
    }

    /** After an error the result is null, unless a part of it is out already. */
    void end(boolean complete, @Nullable Cost cost, List<String> warnings, @Nullable String error) {
        String outcome = fields(Json.object("ok", error == null, "complete", complete));
        Cost spent = cost != null ? cost : Cost.NONE;
        JsonObject figures = Json.object(
                "hops", spent.hops(), "messages", spent.messages(), "bytes", spent.bytes(), "millis", spent.millis());
        String rest = fields(Json.object("cost", figures, "warnings", warnings, "error", error));
        out.accept((begun ? result + outcome : opening + outcome + ",\"result\":" + (error == null ? result : "null"))
                + rest + "}\n");
    }

    /** As they stand after another field. */
    private static String fields(JsonObject object) {
        String line = Json.line(object);
        return "," + line.substring(1, line.length() - 1);
    }
}
