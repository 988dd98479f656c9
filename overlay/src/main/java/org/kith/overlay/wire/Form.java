package org.kith.overlay.wire;

import com.google.common.base.CaseFormat;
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

    int size(Object value, Lengths lengths);

    void write(CodedOutputStream out, Object value, Lengths lengths) throws IOException;

    Object read(CodedInputStream in) throws IOException;

    /** The value of a field that is left out, or null when it must be there. */
    @Nullable
    Object absent();

    default void describe(Map<String, String> schema) {}

    /** A name that no other type of Kith has: its package's last word, the types around it, and its own. */
    static String nameOf(Class<?> type) {
        String home = type.getPackageName().substring(type.getPackageName().lastIndexOf('.') + 1);
        return CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_CAMEL, home) + "_"
                + type.getName().substring(type.getPackageName().length() + 1).replace('$', '_');
    }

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
