package org.kith.overlay.wire;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A sealed interface of tagged records: a protobuf {@code oneof}. */
final class ChoiceForm extends MessageForm {
    private record Choice(int number, MessageForm form) {}

    private final Map<Class<?>, Choice> choices = new LinkedHashMap<>();

    ChoiceForm(Class<?> type) {
        super(type);
        for (Class<?> permitted : type.getPermittedSubclasses()) {
            choices.put(permitted, new Choice(permitted.getAnnotation(Tag.class).value(), MessageForm.of(permitted)));
        }
    }

    private Choice choice(Object value) {
        return requireNonNull(choices.get(value.getClass()));
    }

    @Override
    int contentSize(Object value, Lengths lengths) {
        Choice choice = choice(value);
        return CodedOutputStream.computeTagSize(choice.number) + choice.form.size(value, lengths);
    }

    @Override
    void writeContent(CodedOutputStream out, Object value, Lengths lengths) throws IOException {
        Choice choice = choice(value);
        out.writeTag(choice.number, wireType());
        choice.form.write(out, value, lengths);
    }

    @Override
    Object readContent(CodedInputStream in) throws IOException {
        int tag = in.readTag();
        for (Choice choice : choices.values()) {
            if (tag == (choice.number << 3 | wireType())) {
                Object value = choice.form.read(in);
                in.skipMessage();
                return value;
            }
        }
        throw new IOException("an unknown kind of " + name());
    }

    @Override
    public void describe(Map<String, String> schema) {
        StringBuilder text = new StringBuilder("message " + name() + " {\n  oneof kind {\n");
        choices.values().stream()
                .sorted(Comparator.comparingInt(Choice::number))
                .forEach(choice -> {
                    String type = choice.form.name();
                    text.append("    " + type + " "
                            + type.substring(type.lastIndexOf('_') + 1).toLowerCase(Locale.ROOT) + " = " + choice.number
                            + ";\n");
                    choice.form.describe(schema);
                });
        schema.put(name(), text + "  }\n}\n");
    }
}
