package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocsTest {
    private static final Pattern ADDRESS = Pattern.compile("127\\.0\\.0\\.1:\\d+");
    private static final Pattern LISTEN = Pattern.compile("--listen (\\S+)");
    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)");

    private static final List<String> LINKED = List.of("samples", "topologies");

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    /** The pages' fixed ports may be taken, so nodes listen on free ones. */
    private final Map<String, String> addresses = new HashMap<>();

    @AfterEach
    void cleanUp() throws IOException {
        started.forEach(process -> process.destroyForcibly().onExit().join());
        for (String name : LINKED) {
            Files.deleteIfExists(folder.resolve(name));
        }
    }

    /** The demo has a test of its own. */
    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/tutorial.md"})
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void thePagesCommandsRunAndPrintWhatItShows(String page) throws IOException {
        for (String name : LINKED) {
            Files.createSymbolicLink(folder.resolve(name), Run.ROOT.resolve(name));
        }
        Path kith = Files.writeString(folder.resolve("kith"), "#!/bin/sh\nexec " + Run.JAVA + " \"$@\"\n");
        assertThat(kith.toFile().setExecutable(true)).isTrue();
        List<Walkthrough.Step> steps = Walkthrough.of(Run.ROOT.resolve(page)).steps();
        assertThat(steps).hasSizeGreaterThan(2);
        for (Walkthrough.Step step : steps) {
            if (!step.command().equals("./kith demo")) {
                run(step);
            }
        }
    }

    private void run(Walkthrough.Step step) throws IOException {
        String command =
                ADDRESS.matcher(step.command()).replaceAll(at -> addresses.getOrDefault(at.group(), "127.0.0.1:0"));
        Path errors = folder.resolve(started.size() + ".err");
        Process process = new ProcessBuilder("sh", "-c", "exec " + command.replaceFirst("&$", ""))
                .directory(folder.toFile())
                .redirectInput(Files.write(folder.resolve(started.size() + ".in"), step.typed())
                        .toFile())
                .redirectError(errors.toFile())
                .start();
        started.add(process);
        Matcher listen = LISTEN.matcher(step.command());
        if (command.endsWith("&") && listen.find()) {
            String ready = process.inputReader(UTF_8).readLine();
            assertThat(ready).as(Files.readString(errors)).startsWith("ready ");
            addresses.put(listen.group(1), Splitter.on(' ').splitToList(ready).get(1));
            return;
        }
        List<String> printed = process.inputReader(UTF_8).lines().toList();
        assertThat(process.onExit().join().exitValue())
                .as("%s%n%s", command, Files.readString(errors))
                .isZero();
        assertThat(printed).as(command).isNotEmpty();
        if (!step.shown().isEmpty()) {
            assertThat(printed).as(command).containsSubsequence(step.shown());
        }
    }

    @Test
    void theCommandReferenceIsCurrent() throws IOException {
        assertThat(Files.readString(Run.ROOT.resolve("docs/commands.md")))
                .as("run ./kith reference > docs/commands.md")
                .isEqualTo(Run.kith("reference").out());
    }

    @Test
    void everyLinkLeadsToAPageAndItsHeading() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Run.ROOT.resolve("README.md"), Run.ROOT.resolve("CONTRIBUTING.md")));
        try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
            docs.filter(Files::isRegularFile).forEach(pages::add);
        }
        for (Path page : pages) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line ->
                        Ascii.toLowerCase(line).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
                .toList();
    }
}
