package org.kith.overlay.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An enum, written as the place of its constant. */
final class EnumForm implements Form {
    private final String name;
    private final List<?> constants;

    EnumForm(Class<?> type) {
        name = Form.nameOf(type);
        constants = List.of(type.getEnumConstants());
    }

    @Override
    public int wireType() {
        return WireFormat.WIRETYPE_VARINT;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int size(Object value, Lengths lengths) {
        return CodedOutputStream.computeEnumSizeNoTag(constants.indexOf(value));
    }

    @Override
    public void write(CodedOutputStream out, Object value, Lengths lengths) throws IOException {
        out.writeEnumNoTag(constants.indexOf(value));
    }

    @Override
    public Object read(CodedInputStream in) throws IOException {
        int number = in.readEnum();
        if (number < 0 || number >= constants.size()) {
            throw new IOException(name + " has no constant " + number);
        }
        return constants.get(number);
    }

    @Override
    public Object absent() {
        return constants.get(0);
    }

    @Override
    public void describe(Map<String, String> schema) {
        schema.put(
                name,
                constants.stream()
                        .map(constant -> "  " + name + "_" + constant + " = " + constants.indexOf(constant) + ";\n")
                        .collect(Collectors.joining("", "enum " + name + " {\n", "}\n")));
    }
}
