package org.kith.overlay.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.Map;

/**
 * Reads and writes one record type in the Protocol Buffers encoding. The record is the schema: its components are the
 * fields, numbered from 1 in order. So the simulator can hand over the very objects that the sockets would encode, and
 * still count their exact size.
 *
 * <p>A record may grow by a component at its end; readers skip fields that they do not know. Components may be
 * {@code boolean}, {@code int}, {@code long}, {@code long[]}, {@code String}, {@code ByteString}, {@link Payload},
 * enums (which grow at their end too), records, sealed interfaces of {@link Tag}ged records, and lists of these.
 */
public final class Codec<T> {
    private final Class<T> type;
    private final MessageForm form;

    private Codec(Class<T> type) {
        this.type = type;
        this.form = MessageForm.of(type);
    }

    public static <T> Codec<T> of(Class<T> type) {
        return new Codec<>(type);
    }

    public int size(T value) {
        return form.contentSize(value, Lengths.NONE);
    }

    public byte[] encode(T value) {
        Lengths lengths = Lengths.remembered();
        byte[] bytes = new byte[form.contentSize(value, lengths)];
        try {
            form.writeContent(CodedOutputStream.newInstance(bytes), value, lengths);
        } catch (IOException e) {
            throw new IllegalStateException("a message changed while it was written", e);
        }
        return bytes;
    }

    /** Throws {@link WireException}, and nothing else, on damaged input. */
    public T decode(byte[] bytes) {
        try {
            return type.cast(form.readContent(CodedInputStream.newInstance(bytes)));
        } catch (IOException | IllegalArgumentException e) {
            throw new WireException("a damaged " + type.getSimpleName() + ": " + e.getMessage(), e);
        }
    }

    /** Adds this type and those that it uses to a schema, as proto3 definitions by name, and returns its own name. */
    public String describe(Map<String, String> schema) {
        form.describe(schema);
        return form.name();
    }

    Class<T> type() {
        return type;
    }

    MessageForm form() {
        return form;
    }
}
