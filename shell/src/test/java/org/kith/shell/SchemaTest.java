package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.kith.overlay.message.Envelope;
import org.kith.overlay.node.Registry;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Codec;

/** Holds {@code docs/kith.proto} to the records of every service and codec that a constant names. */
class SchemaTest {
    private static final Path FILE = Run.ROOT.resolve("docs/kith.proto");
    private static final String REGENERATE =
            "mvn -q -Dquick -pl shell -am test -Dtest=SchemaTest -Dsurefire.failIfNoSpecifiedTests=false -Dkith.regenerate";
    private static final String HEADER = """
            // Kith's messages and stored values, in version %d of the protocol. SchemaTest writes this from the Java records:
            //     %s
            // A message may grow at its end. Any other change needs a new Envelope.VERSION, or a new format of its file.
            //
            // Nodes send a Message_Envelope. Its payloads hold the question and the answer of one of these services.
            // A Call and a Routed message look their service up apart, so one id may name two:
            //
            """.formatted(Envelope.VERSION, REGENERATE);

    @Test
    void theCommittedSchemaIsThatOfTheCode() throws Exception {
        Map<String, String> types = new TreeMap<>();
        Set<String> services = new TreeSet<>();
        Set<String> tasks = new TreeSet<>();
        for (JavaClass type : new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.kith")) {
            for (JavaField field : type.getFields()) {
                Object constant = constant(field);
                if (constant instanceof Codec<?> codec) {
                    codec.describe(types);
                } else if (constant instanceof Service<?, ?> service) {
                    String line = "// %3d  %s.%s: %s -> %s\n"
                            .formatted(
                                    service.id(),
                                    type.getSimpleName(),
                                    field.getName(),
                                    service.question().describe(types),
                                    service.answer().describe(types));
                    assertThat(service.id()).as(line).isLessThan(Service.FIRST_FREE_ID);
                    services.add(line);
                } else if (constant instanceof RemoteTask<?, ?> task) {
                    tasks.add("// %3d  %s.%s: %s -> %s\n"
                            .formatted(
                                    task.id(),
                                    type.getSimpleName(),
                                    field.getName(),
                                    task.question().describe(types),
                                    task.answer().describe(types)));
                }
            }
        }
        String schema = HEADER + String.join("", services)
                + "//\n// The payloads of TaskMessages.SERVICE belong to one of these remote tasks:\n//\n"
                + String.join("", tasks) + "\nsyntax = \"proto3\";\n\npackage kith;\n\n"
                + String.join("\n", types.values());
        if (System.getProperty("kith.regenerate") != null) {
            Files.writeString(FILE, schema);
        }
        assertThat(FILE).as("if the change is meant, run: " + REGENERATE).hasContent(schema);
    }

    @Test
    void theRegistryGivesNoNumberTwice() {
        assertThat(Registry.ServiceId.values())
                .extracting(Registry.ServiceId::number)
                .doesNotHaveDuplicates();
        assertThat(Registry.TaskId.values()).extracting(Registry.TaskId::number).doesNotHaveDuplicates();
        assertThat(Registry.KeySpace.values())
                .extracting(Registry.KeySpace::number)
                .doesNotHaveDuplicates();
    }

    /** False for a field that can be no part of the schema. */
    private static Object constant(JavaField field) throws IllegalAccessException {
        JavaClass type = field.getRawType();
        if (!field.getModifiers().contains(JavaModifier.STATIC)
                || !(type.isEquivalentTo(Codec.class)
                        || type.isEquivalentTo(Service.class)
                        || type.isEquivalentTo(RemoteTask.class))) {
            return false;
        }
        Field reflected = field.reflect();
        reflected.setAccessible(true);
        return reflected.get(null);
    }
}
