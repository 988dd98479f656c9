package org.kith.storage.read.parse;

import com.apicatalog.jsonld.json.JsonProvider;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonStructure;
import jakarta.json.JsonValue;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.atlas.io.PeekReader;
import org.kith.storage.term.Surrogates;

/** The objects and arrays at the top of a JSON text, one at a time. Anything else among them is a {@link SyntaxFault}. */
final class JsonValues {
    /** Also the record separator of RFC 7464, and the byte-order marks of files that were joined. */
    private static final String BETWEEN_VALUES = " \t\r\n\u001E\uFEFF";

    private final PeekReader text;
    private final Consumer<SyntaxFault> repeatedKeys;
    private long firstLine;
    private long firstColumn;

    JsonValues(Reader text, Consumer<SyntaxFault> repeatedKeys) {
        this.text = PeekReader.make(text);
        this.repeatedKeys = repeatedKeys;
    }

    boolean hasNext() {
        while (BETWEEN_VALUES.indexOf(text.peekChar()) >= 0) {
            text.readChar();
        }
        if (text.eof() || text.peekChar() == '{' || text.peekChar() == '[') {
            return !text.eof();
        }
        String cause = firstLine == 0
                ? "it must start with { or ["
                : "more follows the end of the value that starts on line " + firstLine + "; check its brackets";
        throw new SyntaxFault("this is not valid JSON: " + cause, text.getLineNum(), text.getColNum());
    }

    JsonStructure next() {
        firstLine = text.getLineNum();
        firstColumn = text.getColNum();
        try (JsonParser parser = JsonProvider.instance().createParser(new OneValue())) {
            return (JsonStructure) value(parser.next(), parser);
        } catch (JsonParsingException e) {
            if (text.eof() && String.valueOf(e.getMessage()).contains("EOF")) {
                throw new SyntaxFault("this is not valid JSON: it ends too early", text.getLineNum(), 0);
            }
            long line = e.getLocation().getLineNumber();
            long column = e.getLocation().getColumnNumber() + (line == 1 ? firstColumn - 1 : 0);
            throw new SyntaxFault("this is not valid JSON", firstLine + line - 1, column);
        }
    }

    /** The line on which the last value starts. */
    long firstLine() {
        return firstLine;
    }

    private JsonValue value(JsonParser.Event event, JsonParser parser) {
        return switch (event) {
            case START_OBJECT -> object(parser);
            case START_ARRAY -> {
                JsonArrayBuilder array = JsonProvider.instance().createArrayBuilder();
                for (var next = parser.next(); next != JsonParser.Event.END_ARRAY; next = parser.next()) {
                    array.add(value(next, parser));
                }
                yield array.build();
            }
            case VALUE_STRING -> JsonProvider.instance().createValue(string(parser));
            default -> parser.getValue();
        };
    }

    private JsonObject object(JsonParser parser) {
        JsonObjectBuilder object = JsonProvider.instance().createObjectBuilder();
        Set<String> keys = new HashSet<>();
        while (parser.next() != JsonParser.Event.END_OBJECT) {
            String key = string(parser);
            if (!keys.add(key)) {
                repeatedKeys.accept(new SyntaxFault(
                        "the key \"" + key + "\" is repeated in one object, and only its last value was read;"
                                + " put the values in an array",
                        line(parser),
                        0));
            }
            object.add(key, value(parser.next(), parser));
        }
        return object.build();
    }

    private String string(JsonParser parser) {
        String string = parser.getString();
        if (Surrogates.firstUnpaired(string) >= 0) {
            throw SyntaxFault.halfSurrogatePair(line(parser), 0);
        }
        return string;
    }

    private long line(JsonParser parser) {
        return firstLine + parser.getLocation().getLineNumber() - 1;
    }

    /** The text up to the bracket that closes the first. The JSON parser reads ahead, and would swallow the next value. */
    private final class OneValue extends Reader {
        private int depth;
        private boolean inString;
        private boolean escaped;
        private boolean ended;

        @Override
        public int read(char[] into, int offset, int length) {
            int count = 0;
            while (count < length && !ended && !text.eof()) {
                char c = (char) text.readChar();
                into[offset + count++] = c;
                follow(c);
            }
            return count == 0 && length > 0 ? -1 : count;
        }

        private void follow(char c) {
            if (inString) {
                inString = escaped || c != '"';
                escaped = !escaped && c == '\\';
            } else if (c == '"') {
                inString = true;
            } else if (c == '{' || c == '[') {
                depth++;
            } else if (c == '}' || c == ']') {
                ended = --depth == 0;
            }
        }

        @Override
        public void close() {}
    }
}
