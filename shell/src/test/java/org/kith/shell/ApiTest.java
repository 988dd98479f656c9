package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import com.google.common.reflect.TypeToken;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Internal;

/** Holds {@code docs/api.txt} to all that is public and not {@link Internal}, so that no change to it goes unseen. */
class ApiTest {
    private static final Path FILE = Run.ROOT.resolve("docs/api.txt");
    private static final String REGENERATE =
            "mvn -q -Dquick -pl shell -am test -Dtest=ApiTest -Dsurefire.failIfNoSpecifiedTests=false -Dkith.regenerate";
    private static final String HEADER = """
            Kith's Java API. A release may add to it, and takes nothing away. ApiTest writes this from the classes:
                %s
            Records and enums also have the methods that Java gives them.
            """.formatted(REGENERATE);
    private static final Pattern OWN_TYPE = Pattern.compile("org\\.kith\\.[\\w.$]*\\w");

    private static final SortedMap<String, List<String>> API = new TreeMap<>();

    @BeforeAll
    static void list() {
        for (JavaClass type : new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.kith.overlay", "org.kith.storage", "org.kith.testbed", "org.kith.shell")) {
            if (isApi(type.reflect())) {
                API.put(type.getName(), lines(type.reflect()));
            }
        }
    }

    @Test
    void theCommittedListIsThatOfTheCode() throws IOException {
        var text = new StringBuilder(HEADER);
        API.forEach((name, lines) ->
                text.append("\n" + name.replace('$', '.') + ": " + brief(String.join("\n    ", lines)) + "\n"));
        if (System.getProperty("kith.regenerate") != null) {
            Files.writeString(FILE, text);
        }
        assertThat(FILE).as("if the change only adds, run: " + REGENERATE).hasContent(text.toString());
    }

    @Test
    void theApiNamesNoTypeOutsideIt() {
        List<String> leaks = new ArrayList<>();
        API.forEach((name, lines) -> lines.stream()
                .filter(line -> OWN_TYPE.matcher(line).results().anyMatch(type -> !API.containsKey(type.group())))
                .forEach(line -> leaks.add(brief(name + ": " + line))));
        assertThat(leaks).isEmpty();
    }

    private static boolean isApi(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !type.isAnnotationPresent(Internal.class)
                && !type.getPackage().isAnnotationPresent(Internal.class)
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    /** What the type is, and then its members. */
    private static List<String> lines(Class<?> type) {
        Stream<String> members = Streams.concat(
                open(type.getDeclaredFields())
                        .filter(field -> !field.isEnumConstant())
                        .map(field -> modifier(field) + field.getGenericType().getTypeName() + " " + field.getName()),
                open(type.getDeclaredConstructors())
                        .filter(made -> !type.isRecord()
                                || !Arrays.equals(
                                        made.getParameterTypes(),
                                        Stream.of(type.getRecordComponents())
                                                .map(RecordComponent::getType)
                                                .toArray()))
                        .map(made -> "new" + parameters(made)),
                open(type.getDeclaredMethods())
                        .filter(method -> !isGiven(method))
                        .map(method ->
                                modifier(method) + method.getGenericReturnType().getTypeName() + " " + method.getName()
                                        + parameters(method)));
        String supertypes = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> isApi(TypeToken.of(parent).getRawType()))
                .map(Type::getTypeName)
                .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
                .map(name -> ", a " + name)
                .collect(Collectors.joining());
        return Stream.concat(
                        Stream.of(kind(type) + supertypes),
                        members.sorted(Comparator.comparing(line -> line.replaceFirst("^[^(]* ", ""))))
                .toList();
    }

    private static String kind(Class<?> type) {
        if (type.isRecord()) {
            return Stream.of(type.getRecordComponents())
                    .filter(part -> !part.getAccessor().isAnnotationPresent(Internal.class))
                    .map(part -> part.getGenericType().getTypeName() + " " + part.getName())
                    .collect(Collectors.joining(", ", "record(", ")"));
        }
        if (type.isEnum()) {
            return Stream.of(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .collect(Collectors.joining(", ", "enum(", ")"));
        }
        return type.isInterface() ? "interface" : "class";
    }

    private static <M extends Member & AnnotatedElement> Stream<M> open(M[] members) {
        return Stream.of(members)
                .filter(member -> Modifier.isPublic(member.getModifiers())
                        && !member.isSynthetic()
                        && !member.isAnnotationPresent(Internal.class));
    }

    private static boolean isGiven(Method method) {
        Class<?> type = method.getDeclaringClass();
        return method.getName().matches("equals|hashCode|toString" + (type.isEnum() ? "|values|valueOf" : ""))
                || (type.isRecord()
                        && Stream.of(type.getRecordComponents())
                                .anyMatch(part -> part.getAccessor().equals(method)));
    }

    private static String modifier(Member member) {
        return Modifier.isStatic(member.getModifiers()) ? "static " : "";
    }

    private static String parameters(Executable method) {
        return Stream.of(method.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private static String brief(String text) {
        return text.replaceAll("\\b([a-z]\\w*\\.)+", "").replace('$', '.');
    }
}
