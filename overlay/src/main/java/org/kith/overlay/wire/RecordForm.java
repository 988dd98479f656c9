package org.kith.overlay.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record, whose components are fields numbered from 1. As in proto3, a field at its default is left out. */
final class RecordForm extends MessageForm {
    private final Field[] fields;
    private final Constructor<?> constructor;

    RecordForm(Class<?> type) {
        super(type);
        RecordComponent[] components = type.getRecordComponents();
        fields = new Field[components.length];
        try {
            for (int i = 0; i < fields.length; i++) {
                fields[i] = Field.of(components[i], i + 1);
            }
            constructor = type.getDeclaredConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
        } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type + " cannot be a message", e);
        }
    }

    @Override
    int contentSize(Object record, Lengths lengths) {
        int size = 0;
        for (Field field : fields) {
            Object value = field.toWrite(record);
            if (value == null) {
                continue;
            }
            if (field.repeated) {
                for (Object element : (List<?>) value) {
                    size += field.tagSize + field.form.size(element, lengths);
                }
            } else {
                size += field.tagSize + field.form.size(value, lengths);
            }
        }
        return size;
    }

    @Override
    void writeContent(CodedOutputStream out, Object record, Lengths lengths) throws IOException {
        for (Field field : fields) {
            Object value = field.toWrite(record);
            if (value == null) {
                continue;
            }
            if (field.repeated) {
                for (Object element : (List<?>) value) {
                    field.write(out, element, lengths);
                }
            } else {
                field.write(out, value, lengths);
            }
        }
    }

    @Override
    Object readContent(CodedInputStream in) throws IOException {
        @Nullable Object[] values = new Object[fields.length];
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            int index = WireFormat.getTagFieldNumber(tag) - 1;
            if (index >= fields.length) {
                in.skipField(tag);
            } else if (tag == fields[index].tag) {
                values[index] = fields[index].read(in, values[index]);
            } else {
                throw new IOException(name() + "." + fields[index].name + " has the wrong type");
            }
        }
        for (int i = 0; i < fields.length; i++) {
            if (values[i] == null && !fields[i].optional) {
                values[i] = fields[i].absent;
                if (values[i] == null) {
                    throw new IOException(name() + "." + fields[i].name + " is missing");
                }
            }
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IOException(name() + " is not valid: " + e.getCause(), e);
        }
    }

    @Override
    public void describe(Map<String, String> schema) {
        StringBuilder text = new StringBuilder("message " + name() + " {\n");
        for (int i = 0; i < fields.length; i++) {
            Field field = fields[i];
            String label = field.repeated ? "repeated " : field.optional ? "optional " : "";
            text.append("  " + label + field.form.name() + " " + field.name + " = " + (i + 1) + ";\n");
            field.form.describe(schema);
        }
        schema.put(name(), text.append("}\n").toString());
    }

    private record Field(
            String name,
            int tag,
            int tagSize,
            Form form,
            boolean repeated,
            boolean optional,
            @Nullable Object absent,
            java.lang.reflect.Field source) {
        static Field of(RecordComponent component, int number) throws NoSuchFieldException {
            boolean repeated = component.getType() == List.class;
            Class<?> type = repeated
                    ? (Class<?>) ((ParameterizedType) component.getGenericType()).getActualTypeArguments()[0]
                    : component.getType();
            Form form = Form.of(type, component.isAnnotationPresent(Fixed.class));
            boolean optional = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
            var source = component.getDeclaringRecord().getDeclaredField(component.getName());
            source.setAccessible(true);
            return new Field(
                    component.getName(),
                    number << 3 | form.wireType(),
                    CodedOutputStream.computeTagSize(number),
                    form,
                    repeated,
                    optional,
                    repeated ? List.of() : optional ? null : form.absent(),
                    source);
        }

        /** This field of the record, or null when it is left out. */
        @Nullable
        Object toWrite(Object record) {
            try {
                Object value = source.get(record);
                return !repeated && absent != null && absent.equals(value) ? null : value;
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        void write(CodedOutputStream out, Object value, Lengths lengths) throws IOException {
            out.writeUInt32NoTag(tag);
            form.write(out, value, lengths);
        }

        @SuppressWarnings("unchecked") // What a repeated field has so far is the list made here.
        Object read(CodedInputStream in, @Nullable Object soFar) throws IOException {
            Object value = form.read(in);
            if (!repeated) {
                return value;
            }
            List<Object> list = soFar == null ? new ArrayList<>() : (List<Object>) soFar;
            list.add(value);
            return list;
        }
    }
}
