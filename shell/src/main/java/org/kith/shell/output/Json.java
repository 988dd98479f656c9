package org.kith.shell.output;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import org.jspecify.annotations.Nullable;

/** Builds JSON in expressions. */
public final class Json {
    /** A mean over nothing is NaN, which JSON has no word for. */
    private static final JsonSerializer<Double> FINITE =
            (value, type, context) -> Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;

    private static final Gson GSON = new GsonBuilder()
            .serializeNulls()
            .disableHtmlEscaping()
            .registerTypeAdapter(Double.class, FINITE)
            .registerTypeAdapter(double.class, FINITE)
            .create();

    private Json() {}

    /** Takes names and values in turn. A value is JSON, a string, a number, a boolean, null, or a list, map or record of those. The names of such a record's components are JSON fields, and so must not change. */
    public static JsonObject object(@Nullable Object... namesAndValues) {
        return add(new JsonObject(), namesAndValues);
    }

    /** Adds more fields to the object, and returns it. */
    public static JsonObject add(JsonObject object, @Nullable Object... namesAndValues) {
        for (int i = 0; i < namesAndValues.length; i += 2) {
            Object value = namesAndValues[i + 1];
            object.add((String) namesAndValues[i], value instanceof JsonElement json ? json : GSON.toJsonTree(value));
        }
        return object;
    }

    /** One line, which is safe to show on a terminal. */
    public static String line(JsonElement value) {
        return Text.escapeControls(GSON.toJson(value));
    }
}
