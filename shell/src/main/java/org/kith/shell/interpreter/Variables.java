package org.kith.shell.interpreter;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.shell.input.Syntax;
import org.kith.shell.input.Values;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.StreamedList;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;

/** The results that a shell has bound to names. A value is always data: one word of a command, or one term of SPARQL. */
public final class Variables implements Values {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
    private static final Pattern IRI = Pattern.compile("<[a-zA-Z][a-zA-Z\\d+.-]*:[^<>\"{}|^`\\\\\\x00-\\x20]*>");
    private static final Pattern PREFIXED = Pattern.compile("[a-zA-Z][\\w-]*:[\\p{L}\\w%.-]*(?<!\\.)");
    private static final Pattern URL = Pattern.compile("(?i)([a-z][a-z\\d+.-]*://|urn:|mailto:).*");

    /** @param term its form in SPARQL, if it was typed as a value */
    private record Bound(
            JsonObject json,
            List<Page.Row> rows,
            List<String> gaps,
            @Nullable String term) {}

    private final Map<String, Bound> bound = new TreeMap<>();

    /** The heap used by each variable that holds a listing. They share one budget. */
    private final Map<String, Long> listingBytes = new HashMap<>();

    /** Keeps the reply as it is now, and returns what to show in its place. */
    Reply bind(String name, Reply reply) {
        long taken = listingBytes.entrySet().stream()
                .filter(other -> !other.getKey().equals(name))
                .mapToLong(Map.Entry::getValue)
                .sum();
        Reply held = reply.held(StreamedList.room() - taken);
        JsonObject json = held.json().get();
        bound.put(
                name, new Bound(json, Page.capture(held.text()), held.complete() ? List.of() : held.warnings(), null));
        listingBytes.put(name, reply.listing() == null ? 0 : StreamedList.bytesToHold(json.toString()));
        return held.showing(Reply.of(() -> json, page -> page.line(name + " = " + summary(name))));
    }

    /** Whether a word that is no command stands for itself, as in {@code x = dbr:Saturn}. */
    static boolean isValue(String typed) {
        return typed.matches("[\"'“‘$<#].*|.*:.*|") || NUMBER.matcher(typed).matches();
    }

    /** @param typed the word as it was written, whose quotes tell a text from an IRI */
    Reply bindValue(String name, String typed, String value) {
        String term;
        if (typed.matches("\\$[\\w.]+")) {
            term = term(typed.substring(1));
        } else if (typed.matches("[\"'“‘].*")) {
            term = quote(value);
        } else {
            boolean asIs = Stream.of(NUMBER, IRI, PREFIXED)
                    .anyMatch(form -> form.matcher(value).matches());
            term = asIs && !URL.matcher(value).matches() ? value : term(new JsonPrimitive(value));
        }
        JsonObject json = Json.object("value", value);
        bound.put(name, new Bound(json, List.of(new Page.Row(Page.Style.PLAIN, value)), List.of(), term));
        listingBytes.remove(name);
        return Reply.of(() -> json, page -> page.line(name + " = " + summary(name)));
    }

    public void forget(String name) {
        named(name);
        bound.remove(name);
        listingBytes.remove(name);
    }

    public List<String> names() {
        return List.copyOf(bound.keySet());
    }

    public Reply reply(String name) {
        Bound value = named(name);
        return Reply.of(value::json, page -> page.replay(value.rows)).lacking(value.gaps);
    }

    /** A short description of the variable's value. */
    public String summary(String name) {
        Bound value = named(name);
        JsonElement main = main(value.json);
        if (value.json.has("results") || main.isJsonArray()) {
            return value.json.has("results") && rows(value.json).size() == 1
                    ? Ascii.truncate(word(main), 60, "...") + " (1 row)"
                    : Text.count((main.isJsonArray() ? main.getAsJsonArray() : rows(value.json)).size(), "row");
        }
        return main instanceof JsonObject fields && fields.equals(value.json)
                ? Ascii.truncate(fields(fields), 70, "...")
                : Ascii.truncate(word(main), 100, "...");
    }

    private static String fields(JsonObject result) {
        return result.entrySet().stream()
                .map(field -> field.getKey() + ": " + word(field.getValue()))
                .collect(Collectors.joining(", "));
    }

    @Override
    public boolean isBound(String name) {
        return bound.containsKey(name);
    }

    @Override
    public String word(String path) {
        return word(find(path));
    }

    @Override
    public String term(String path) {
        String typed = isBound(path) ? named(path).term : null;
        return typed != null ? typed : term(find(path));
    }

    private Bound named(String name) {
        Bound value = bound.get(name);
        if (value == null) {
            throw new UsageException("there is no variable " + name + "; "
                    + Syntax.guess(
                            name, bound.keySet(), "bind it with '" + name + " = COMMAND', or write \\$ for a dollar"));
        }
        return value;
    }

    private JsonElement find(String path) {
        List<String> steps = Splitter.on('.').splitToList(path);
        JsonObject whole = named(steps.get(0)).json;
        JsonElement at = whole;
        if (whole.has("results") && (steps.size() == 1 || !whole.has(steps.get(1)))) {
            if (rows(whole).isEmpty()) {
                throw new KithException("$" + steps.get(0) + " has no rows");
            }
            at = steps.size() > 1 && NUMBER.matcher(steps.get(1)).matches()
                    ? rows(whole)
                    : rows(whole).get(0);
        }
        for (String step : steps.subList(1, steps.size())) {
            at = part(at, step, path);
        }
        return main(at);
    }

    private static JsonElement part(JsonElement whole, String step, String path) {
        if (whole instanceof JsonObject object && object.has(step)) {
            return object.get(step);
        }
        Integer index = Ints.tryParse(step);
        if (whole instanceof JsonArray list && index != null && index < list.size()) {
            return list.get(index);
        }
        String there = whole instanceof JsonObject object
                ? "there are " + String.join(", ", object.keySet())
                : whole instanceof JsonArray list
                        ? "it is a list of " + list.size() + ", counted from 0"
                        : "it has no parts";
        throw new UsageException(
                "$" + path + " has no '" + step + "': " + there + ". Text may follow a name in braces, as in ${x}.ttl");
    }

    private static JsonArray rows(JsonObject results) {
        return results.getAsJsonObject("results").getAsJsonArray("bindings");
    }

    /** What a whole result stands for: an answer's first cell, the only value, or the name. */
    private static JsonElement main(JsonElement value) {
        if (value instanceof JsonArray list && list.size() == 1) {
            return main(list.get(0));
        }
        if (!(value instanceof JsonObject object) || isTerm(object)) {
            return value;
        }
        if (object.has("results") && object.has("head")) {
            return rows(object).isEmpty() ? rows(object) : main(rows(object).get(0));
        }
        JsonElement first = object.asMap().values().stream().findFirst().orElse(JsonNull.INSTANCE);
        if (first instanceof JsonObject cell && isTerm(cell)) {
            return cell;
        }
        if (object.size() == 1) {
            return first.isJsonArray() ? main(first) : first;
        }
        return Stream.of("boolean", "name", "count")
                .filter(object::has)
                .map(object::get)
                .findFirst()
                .orElse(object);
    }

    private static boolean isTerm(JsonObject object) {
        return object.get("type") instanceof JsonPrimitive && object.get("value") instanceof JsonPrimitive;
    }

    private static String word(JsonElement value) {
        if (value instanceof JsonObject term && isTerm(term)) {
            String text = term.get("value").getAsString();
            return term.get("type").getAsString().equals("uri") ? "<" + text + ">" : text;
        }
        return value.isJsonPrimitive() ? value.getAsString() : value.toString();
    }

    private static String term(JsonElement value) {
        if (value instanceof JsonObject term && isTerm(term)) {
            String text = term.get("value").getAsString();
            return switch (term.get("type").getAsString()) {
                case "uri" -> iri(text);
                case "literal" -> quote(text) + suffix(term);
                default ->
                    throw new KithException("a blank node has no name outside its answer, so no query can use it");
            };
        }
        String word = word(value);
        if (value instanceof JsonPrimitive plain && !plain.isString()) {
            return word;
        }
        return URL.matcher(word).matches() && IRI.matcher("<" + word + ">").matches() ? iri(word) : quote(word);
    }

    private static String suffix(JsonObject literal) {
        if (literal.has("xml:lang")) {
            return "@" + literal.get("xml:lang").getAsString()
                    + (literal.has("its:dir") ? "--" + literal.get("its:dir").getAsString() : "");
        }
        return literal.has("datatype") ? "^^" + iri(literal.get("datatype").getAsString()) : "";
    }

    private static String iri(String text) {
        if (!IRI.matcher("<" + text + ">").matches()) {
            throw new KithException("SPARQL has no way to write the IRI " + text);
        }
        return "<" + text + ">";
    }

    private static String quote(String text) {
        return NodeFmtLib.strNT(NodeFactory.createLiteralString(text));
    }
}
