package org.kith.overlay.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one value is written after its field's tag. */
interface Form {
    int wireType();

    /** The type's name in a .proto file. */
    String name();

    int size(Object value);

    void write(CodedOutputStream out, Object value) throws IOException;

    Object read(CodedInputStream in) throws IOException;

    /** The value of a field that is left out, or null when it must be there. */
    @Nullable
    Object absent();

    default void describe(Map<String, String> schema) {}

    static Form of(Class<?> type, boolean fixed) {
        if (type.isEnum()) {
            return new EnumForm(type);
        }
        if (type.isRecord() || type.isSealed()) {
            return MessageForm.of(type);
        }
        return fixed ? ScalarForm.HASH : ScalarForm.of(type);
    }
}
