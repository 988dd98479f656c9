package org.kith.overlay.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A value with fields of its own. Nested in another, it is written after its length. */
abstract sealed class MessageForm implements Form permits RecordForm, ChoiceForm {
    private static final ClassValue<MessageForm> FORMS = new ClassValue<>() {
        @Override
        protected MessageForm computeValue(Class<?> type) {
            return type.isRecord() ? new RecordForm(type) : new ChoiceForm(type);
        }
    };

    private final String name;

    MessageForm(Class<?> type) {
        name = Form.nameOf(type);
    }

    static MessageForm of(Class<?> type) {
        return FORMS.get(type);
    }

    abstract int contentSize(Object value, Lengths lengths);

    abstract void writeContent(CodedOutputStream out, Object value, Lengths lengths) throws IOException;

    abstract Object readContent(CodedInputStream in) throws IOException;

    @Override
    public final int wireType() {
        return WireFormat.WIRETYPE_LENGTH_DELIMITED;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final int size(Object value, Lengths lengths) {
        return ScalarForm.delimited(lengths.measure(this, value));
    }

    @Override
    public final void write(CodedOutputStream out, Object value, Lengths lengths) throws IOException {
        out.writeUInt32NoTag(lengths.recall(this, value));
        writeContent(out, value, lengths);
    }

    @Override
    public final Object read(CodedInputStream in) throws IOException {
        int outer = in.pushLimit(in.readRawVarint32());
        Object value = readContent(in);
        in.popLimit(outer);
        return value;
    }

    @Override
    public final @Nullable Object absent() {
        return null;
    }
}
