package org.kith.overlay.wire;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The forms of plain values. */
record ScalarForm(
        String name,
        int wireType,
        @Nullable Object absent,
        ToIntFunction<Object> sizer,
        Writing writing,
        Reading reading)
        implements Form {
    private static final int VARINT = WireFormat.WIRETYPE_VARINT;
    private static final int DELIMITED = WireFormat.WIRETYPE_LENGTH_DELIMITED;

    static final ScalarForm HASH = new ScalarForm(
            "sfixed64",
            WireFormat.WIRETYPE_FIXED64,
            0L,
            value -> Long.BYTES,
            (out, value) -> out.writeSFixed64NoTag((Long) value),
            CodedInputStream::readSFixed64);

    private static final Map<Class<?>, ScalarForm> BY_TYPE = Map.of(
            boolean.class,
            new ScalarForm(
                    "bool",
                    VARINT,
                    false,
                    value -> 1,
                    (out, value) -> out.writeBoolNoTag((Boolean) value),
                    CodedInputStream::readBool),
            int.class,
            new ScalarForm(
                    "int32",
                    VARINT,
                    0,
                    value -> CodedOutputStream.computeInt32SizeNoTag((Integer) value),
                    (out, value) -> out.writeInt32NoTag((Integer) value),
                    CodedInputStream::readInt32),
            long.class,
            new ScalarForm(
                    "int64",
                    VARINT,
                    0L,
                    value -> CodedOutputStream.computeInt64SizeNoTag((Long) value),
                    (out, value) -> out.writeInt64NoTag((Long) value),
                    CodedInputStream::readInt64),
            String.class,
            new ScalarForm(
                    "string",
                    DELIMITED,
                    "",
                    value -> CodedOutputStream.computeStringSizeNoTag((String) value),
                    (out, value) -> out.writeStringNoTag((String) value),
                    CodedInputStream::readStringRequireUtf8),
            ByteString.class,
            new ScalarForm(
                    "bytes",
                    DELIMITED,
                    ByteString.EMPTY,
                    value -> CodedOutputStream.computeBytesSizeNoTag((ByteString) value),
                    (out, value) -> out.writeBytesNoTag((ByteString) value),
                    CodedInputStream::readBytes),
            Payload.class,
            new ScalarForm(
                    "bytes",
                    DELIMITED,
                    null,
                    value -> delimited(((Payload) value).size()),
                    (out, value) -> {
                        out.writeUInt32NoTag(((Payload) value).size());
                        ((Payload) value).write(out);
                    },
                    in -> Payload.ofBytes(in.readByteArray())),
            long[].class,
            new ScalarForm(
                    "repeated sfixed64",
                    DELIMITED,
                    new long[0],
                    value -> delimited(((long[]) value).length * Long.BYTES),
                    ScalarForm::writeHashes,
                    ScalarForm::readHashes));

    interface Writing {
        void write(CodedOutputStream out, Object value) throws IOException;
    }

    interface Reading {
        Object read(CodedInputStream in) throws IOException;
    }

    static ScalarForm of(Class<?> type) {
        return requireNonNull(BY_TYPE.get(type), () -> type + " has no wire form");
    }

    static int delimited(int length) {
        return CodedOutputStream.computeUInt32SizeNoTag(length) + length;
    }

    private static void writeHashes(CodedOutputStream out, Object value) throws IOException {
        long[] hashes = (long[]) value;
        out.writeUInt32NoTag(hashes.length * Long.BYTES);
        for (long hash : hashes) {
            out.writeSFixed64NoTag(hash);
        }
    }

    private static long[] readHashes(CodedInputStream in) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(in.readByteArray()).order(ByteOrder.LITTLE_ENDIAN);
        long[] hashes = new long[bytes.remaining() / Long.BYTES];
        bytes.asLongBuffer().get(hashes);
        return hashes;
    }

    @Override
    public int size(Object value, Lengths lengths) {
        return sizer.applyAsInt(value);
    }

    @Override
    public void write(CodedOutputStream out, Object value, Lengths lengths) throws IOException {
        writing.write(out, value);
    }

    @Override
    public Object read(CodedInputStream in) throws IOException {
        return reading.read(in);
    }
}
