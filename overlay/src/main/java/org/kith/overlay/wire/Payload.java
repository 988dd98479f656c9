package org.kith.overlay.wire;

import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A service's message inside the overlay's own. Nodes that only forward it need not know what it is. */
public final class Payload {
    private final Object content;
    private final @Nullable MessageForm form;
    private final int size;

    private Payload(Object content, @Nullable MessageForm form, int size) {
        this.content = content;
        this.form = form;
        this.size = size;
    }

    /** The value must not change afterwards: it is encoded only when it meets a socket. */
    public static <T> Payload of(Codec<T> codec, T value) {
        return new Payload(value, codec.form(), codec.size(value));
    }

    static Payload ofBytes(byte[] bytes) {
        return new Payload(bytes, null, bytes.length);
    }

    public <T> T open(Codec<T> codec) {
        return form == null ? codec.decode((byte[]) content) : codec.type().cast(content);
    }

    /** How many bytes it takes when encoded. */
    public int size() {
        return size;
    }

    void write(CodedOutputStream out) throws IOException {
        if (form == null) {
            out.writeRawBytes((byte[]) content);
        } else {
            form.writeContent(out, content, Lengths.NONE);
        }
    }
}
