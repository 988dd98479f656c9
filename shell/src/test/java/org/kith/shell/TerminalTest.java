package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalTest {
    private static final String PROMPT = "kith n0@\\S+>";
    private static final String COLOUR = "\033\\[3[1-7]m";

    @TempDir
    Path home;

    @BeforeEach
    void needsTmux() {
        assumeTrue(Tmux.isInstalled(), "tmux is not installed");
    }

    @Test
    void aSessionAtThePrompt() throws IOException {
        try (var terminal = new Tmux(home, "", "shell --nodes 40 --transport sim")) {
            terminal.await(PROMPT);
            completes(terminal);
            takesQueriesOfManyLines(terminal);
            keepsDataOffTheControls(terminal);
            pages(terminal);
            cancels(terminal);

            clear(terminal);
            terminal.enter("peeers");
            terminal.await("did you mean peers\\?\n" + PROMPT);
            terminal.enter("mkpgrp club");
            terminal.await("cost.*" + PROMPT);
            terminal.enter("chpgrp club");
            terminal.await("kith n0@\\S+ \\[club]>");
            terminal.press("C-d");
            terminal.await("ended with 0");
        }
        // Another folder, since the first server may still be on its way out.
        Path later = Files.createDirectory(home.resolve("later"));
        Files.copy(home.resolve(".kith_history"), later.resolve(".kith_history"));
        try (var terminal = new Tmux(later, "NO_COLOR=1", "shell --nodes 1 --transport sim")) {
            terminal.await(PROMPT);
            terminal.press("C-r");
            terminal.type("dbo:Planet");
            terminal.press("C-e");
            terminal.await("SELECT \\?name \\{\n.*dbo:Planet.*LIMIT 1");
            assertThat(terminal.styled()).doesNotContain("\033");
        }
    }

    @Test
    void atANodeOfItsOwnTabCompletesAndTalkAppearsAboveThePrompt() throws IOException {
        try (var node = Serving.node("127.0.0.1:0", "http://one.example", home.resolve("data"));
                var terminal = new Tmux(home, "", "shell --connect " + node.address())) {
            node.shell("INSERT DATA { dbr:Saturn a dbo:Planet }").result(0);
            terminal.await("kith " + node.address() + "@one.example>");
            terminal.type("refs dbr:Sa\t");
            terminal.await("refs dbr:Saturn");
            node.shell("talk " + node.address() + " hello \033[2J").result(0);
            terminal.await(" says: hello \\\\u001B\\[2J\nkith \\S+> refs dbr:Saturn");
        }
    }

    private static void clear(Tmux terminal) {
        terminal.press("C-l");
        terminal.await("\\A" + PROMPT);
    }

    private static void completes(Tmux terminal) {
        terminal.type("loa\t--spr\tf\tsamples/moo\t");
        terminal.await("load --spread file samples/moons.ttl");
        terminal.press("Enter");
        terminal.await("cost.*" + PROMPT);
        terminal.enter("load samples/planets.ttl");
        terminal.await("planets.ttl\n.*cost.*" + PROMPT);
        terminal.type("refs dbr:Titan_\t| he\t");
        terminal.await(Pattern.quote("refs dbr:Titan_\\(moon\\) | head"));
        terminal.press("C-c");
        terminal.await(PROMPT);
        terminal.type("ping n39\t--c\t");
        terminal.await("ping n39 --count");
        terminal.press("C-c");
        terminal.await(PROMPT);
    }

    private static void takesQueriesOfManyLines(Tmux terminal) {
        clear(terminal);
        terminal.enter("SELECT ?name {");
        terminal.await("\n +>");
        terminal.enter("?planet a dbo:Planet ; rdfs:label ?name");
        terminal.await("\\?name\n +>");
        terminal.enter("} ORDER BY ?name LIMIT 2");
        terminal.await("2 rows\ncost.*" + PROMPT);
        assertThat(terminal.styled()).containsPattern(COLOUR + "dbo:Planet");

        clear(terminal);
        terminal.press("Up");
        terminal.await("SELECT \\?name \\{\n.*\n.*LIMIT 2");
        terminal.press("BSpace");
        terminal.enter("1");
        terminal.await("1 row\ncost.*" + PROMPT);

        clear(terminal);
        terminal.paste("SELECT * {\n\t?s ?p ?o\n}\nLIMIT 3");
        terminal.press("Enter");
        terminal.await("3 rows\ncost.*" + PROMPT);
    }

    private static void keepsDataOffTheControls(Tmux terminal) {
        clear(terminal);
        terminal.enter("SELECT ?a ?b { VALUES (?a ?b) { (\"\\u001B[2J\" \"" + "long ".repeat(20) + "\") } }");
        String screen = terminal.await("1 row\ncost.*" + PROMPT);
        assertThat(screen).startsWith("kith").containsPattern("\n\"\\\\u001B\\[2J\" +\"long.*\n {10,}long");
    }

    private static void pages(Tmux terminal) {
        clear(terminal);
        terminal.enter("nodes");
        assertThat(terminal.await("-- more.*")).startsWith("name").doesNotContain("n39");
        terminal.press("Space");
        terminal.await("n39.*40 nodes.*" + PROMPT);
        terminal.enter("nodes");
        terminal.await("-- more.*");
        terminal.press("q");
        assertThat(terminal.await("\n" + PROMPT)).doesNotContain("n39");
    }

    private static void cancels(Tmux terminal) {
        clear(terminal);
        terminal.enter("ping n1 --count 1000000000");
        terminal.await("pinging: .*");
        terminal.press("C-c");
        terminal.await("cancelled\n" + PROMPT);
    }
}
