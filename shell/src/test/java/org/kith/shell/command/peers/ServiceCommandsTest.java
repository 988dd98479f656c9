package org.kith.shell.command.peers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.shell.Run;
import org.kith.shell.Serving;

class ServiceCommandsTest {
    private static Run script(String text) {
        return Run.piped(text, "shell", "--nodes", 9, "--domains", 3, "--transport", "sim", "--json", "--keep-going");
    }

    private static List<String> column(JsonObject result, String list, String field) {
        return result.getAsJsonArray(list).asList().stream()
                .map(item -> item.getAsJsonObject().get(field).getAsString())
                .toList();
    }

    private static String error(Run run, int index) {
        return run.replies().get(index).get("error").getAsString();
    }

    @Test
    void peersDomainsAndKnowledgeBasesAreFoundUnannounced() {
        Run run = script("""
                INSERT DATA { <urn:a> <urn:b> 1, 2 }
                use n5
                peers
                groups
                search --type kb
                peerinfo n0
                ping n0 -c 2
                tables
                whoami
                """);
        assertThat(column(run.result(2), "peers", "name")).hasSize(9).startsWith("n0", "n1");
        assertThat(column(run.result(3), "groups", "kind")).containsExactly("world", "domain", "domain", "domain");
        assertThat(run.result(4).toString()).contains("\"name\":\"n0\",\"attributes\":{\"triples\":\"2\"}");
        assertThat(run.result(5).get("triples").getAsInt()).isEqualTo(2);
        assertThat(run.replies().get(6).getAsJsonObject("cost").get("messages").getAsInt())
                .isEqualTo(4);
        assertThat(Stream.of("leaves", "bridges", "near", "far")
                        .flatMap(table -> column(run.result(7), table, "node").stream())
                        .distinct())
                .hasSize(run.result(7).get("degree").getAsInt())
                .doesNotContain("n5");
        assertThat(run.result(8).get("name").getAsString()).isEqualTo("n5");
    }

    @Test
    void aGroupScopesSearchesAndPipes() {
        Run run = script("""
                mkpgrp club topic=moons
                chpgrp club
                share telescope site=Paranal
                mkpipe --propagate news
                use n4
                search site=para*
                join club
                search site=para*
                send news Titan has lakes
                leave
                send --group club news again
                use n0
                recv news
                peers
                """);
        assertThat(column(run.result(5), "advertisements", "name")).isEmpty();
        assertThat(column(run.result(7), "advertisements", "name")).containsExactly("telescope");
        assertThat(error(run, 10)).contains("n4 is not in the group club");
        assertThat(run.result(12).toString())
                .isEqualTo("{\"messages\":[{\"from\":\"n4\",\"text\":\"Titan has lakes\"}]}");
        assertThat(column(run.result(13), "peers", "name")).containsExactly("n0");
    }

    @Test
    void aRestartedNodeRenewsItsGroupAndPipeAndARetiredOneIsGone() {
        Run run = script("""
            use n4
            mkpgrp club
            mkpipe jobs
            use n0
            restart n4
            recv --wait 15m
            peers --group club
            send jobs work
            leave --node n4
            peers
            """);
        assertThat(column(run.result(6), "peers", "name")).containsExactly("n4");
        assertThat(run.result(7).toString()).isEqualTo("{\"reached\":[\"n4\"]}");
        assertThat(column(run.result(9), "peers", "name")).hasSize(8).doesNotContain("n4");
    }

    @Test
    void aLifetimeRunsOnSimulatedTime() {
        Run run = script("""
                share brief --lifetime 30s
                share lasting --lifetime 30s --renew
                recv --wait 1m
                search --type other
                share lasting --withdraw
                search --type other
                """);
        assertThat(column(run.result(3), "advertisements", "name")).containsExactly("lasting");
        assertThat(column(run.result(5), "advertisements", "name")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            join clab | did you mean club?
            mkpgrp club | there is a group club already
            mkpgrp a/b | a group's name is
            leave n3 | n3 is a node
            leave | cannot leave the world
            share x --lifetime 0 | from a second to
            share x --lifetime soon | is no time
            share x colour | is no attribute
            share x name=y | cannot name an attribute
            share {broken | is no advertisement
            share x --withdraw | shares nothing
            send nowhere hello | nobody listens
            recv nowhere | does not listen
            ping n99 | there is no node n99
            """)
    void mistakesAreNamed(String command, String complaint) {
        assertThat(error(script("mkpgrp club\n" + command), 1)).contains(complaint);
    }

    @Test
    void nodesOnTheirOwnPortsTalkAndKeepTheirPipesOverARestart(@TempDir Path folder) {
        try (var one = Serving.node("127.0.0.1:0", "http://one.example", folder.resolve("one"))) {
            try (var two =
                    Serving.node("127.0.0.1:0", "http://two.example", folder.resolve("two"), "--join", one.address())) {
                assertThat(column(one.shell("peers").result(0), "peers", "name"))
                        .containsExactlyInAnyOrder(one.address(), two.address());
                one.shell("talk " + two.address() + " hello there").result(0);
                assertThat(column(two.shell("mkpipe jobs", "talk").result(1), "messages", "text"))
                        .containsExactly("hello there");
            }
            try (var moved = Serving.node("127.0.0.1:0", "http://two.example", folder.resolve("two"))) {
                one.shell("send jobs work").result(0);
                assertThat(column(moved.shell("recv jobs").result(0), "messages", "text"))
                        .containsExactly("work");
            }
        }
    }
}
