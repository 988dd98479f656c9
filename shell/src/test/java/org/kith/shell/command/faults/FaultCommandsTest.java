package org.kith.shell.command.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.shell.Run;

class FaultCommandsTest {
    private static final String COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";
    private static final String DATA = IntStream.range(0, 200)
            .mapToObj(i -> "<http://d" + i % 3 + ".example/" + i + "> <http://d" + i % 2 + ".example/p> " + i + " .")
            .collect(Collectors.joining(" ", "INSERT DATA { ", " }"));

    @TempDir
    Path folder;

    /** Publishes 200 triples at n0, and then runs the commands; so theirs are the replies from 1 on. */
    private static Run afterLoad(String flags, String... commands) {
        return shell(flags, DATA + "\n" + String.join("\n", commands));
    }

    private static Run shell(String flags, String script) {
        return Run.piped(script, (Object[]) ("shell --json --keep-going --transport sim " + flags).split(" ", -1));
    }

    private static boolean complete(Run run, int index) {
        return run.replies().get(index).get("complete").getAsBoolean();
    }

    private static String warnings(Run run, int index) {
        return run.replies().get(index).get("warnings").toString();
    }

    private static void assertCount(Run run, int index, int triples) {
        assertThat(complete(run, index)).as(warnings(run, index)).isTrue();
        assertThat(run.result(index).toString()).contains("\"value\":\"" + triples + "\"");
    }

    @Test
    void dataOutlivesItsPublisherAndOneMoreNodeWithNoSettleBetween() {
        Run run = afterLoad("--nodes 12 --domains 2", "kill n0 n1", COUNT, "nodes", "settle", "check", "use n1");
        assertThat(warnings(run, 1)).contains("has moved to n2");
        assertCount(run, 2, 200);
        assertThat(run.result(3).getAsJsonArray("nodes"))
                .filteredOn(node -> !node.getAsJsonObject().get("alive").getAsBoolean())
                .hasSize(2);
        assertThat(run.result(5).get("whole").getAsBoolean()).isTrue();
        assertThat(run.replies().get(6).get("error").getAsString()).contains("n1 is down");
    }

    @Test
    void anOverlayShrinksToOneNodeAndGrowsAgain() {
        Run run = afterLoad(
                "--nodes 5 --domains 2",
                "use n4",
                "kill --count 2",
                "settle",
                "kill --count 2",
                "settle",
                COUNT,
                "start --count 3 --domain http://d2.example",
                "settle",
                "retire n4",
                COUNT,
                "check");
        assertCount(run, 6, 200);
        assertThat(run.result(7).get("started")).hasToString("[\"n5\",\"n6\",\"n7\"]");
        assertCount(run, 10, 200);
        assertThat(run.status()).as(run.out()).isZero();
    }

    @Test
    void aDeletedTripleDoesNotReturnFromANodeThatWasDown() {
        Run run = afterLoad(
                "--nodes 8 --domains 1",
                "kill n3 n4",
                "DELETE WHERE { ?s <http://d0.example/p> ?o }",
                "start --all",
                "use n3",
                COUNT,
                "kill n0 n1",
                COUNT);
        assertCount(run, 5, 100);
        assertCount(run, 7, 100);
    }

    @Test
    void lostKeysAreIncompleteUntilTheirPublisherHasRestoredThem() {
        Run run = afterLoad("--nodes 8 --domains 2 --replicas 1", "kill n5 n6", COUNT, "check", "settle", COUNT);
        assertThat(warnings(run, 2)).contains("every copy");
        assertThat(complete(run, 3)).isFalse();
        assertCount(run, 5, 200);
        assertThat(run.status()).isEqualTo(3);
    }

    @Test
    void aWholeDomainThatDiesIsRestored() {
        Run run = afterLoad("--nodes 24 --domains 2", "kill --domain http://d1.example", COUNT, "settle", COUNT);
        assertThat(complete(run, 2)).isFalse();
        assertCount(run, 4, 200);
    }

    @Test
    void lostKeysWaitForAPublisherThatIsDownUnlessItIsGivenUpAndThenItsTriplesReturnWithIt() {
        Run run = afterLoad(
                "--nodes 8 --domains 2 --replicas 1",
                "use n7",
                "INSERT DATA { <urn:a> <urn:b> 1 }",
                "kill n0",
                "settle",
                COUNT,
                "settle --without n0",
                COUNT,
                "start n0",
                "settle",
                COUNT);
        assertThat(warnings(run, 4)).contains("settle --without n0");
        assertThat(complete(run, 5)).isFalse();
        assertCount(run, 7, 1);
        assertCount(run, 10, 201);
    }

    @Test
    void theSmallSideOfAPartitionSaysThatItIsIncompleteEvenAfterASettle() {
        Run run = afterLoad(
                "--nodes 10 --domains 1",
                "partition n8 n9",
                "INSERT DATA { <urn:a> <urn:b> 1 }",
                "settle",
                COUNT,
                "use n9",
                COUNT,
                "heal",
                "settle",
                COUNT);
        assertCount(run, 4, 201);
        assertThat(warnings(run, 6)).contains("cut off");
        assertCount(run, 9, 201);
    }

    @Test
    void aChangeThatWasCutShortMakesAnswersIncompleteUntilItIsFinishedOrGivenUp() {
        Run run = shell(
                "--nodes 12 --domains 1 --replicas 1",
                String.join("\n", "kill n4", DATA, "start n4", "use n1", COUNT, "kill n0", "start n0", COUNT));
        assertThat(run.replies().get(1).get("ok").getAsBoolean()).isFalse();
        assertThat(warnings(run, 4)).contains("at n0 was cut short");
        assertCount(run, 7, 200);

        run = shell(
                "--nodes 12 --domains 1 --replicas 1",
                String.join("\n", "kill n4", DATA, "start n4", "retire n0", COUNT, "settle --without n0", COUNT));
        assertThat(warnings(run, 4)).contains("settle --without n0");
        assertCount(run, 6, 0);
    }

    @Test
    void answersStayExactUnderLossAndChurn() {
        Run run = afterLoad(
                "--nodes 16", "loss 5% --repeat 0.1", COUNT, "heal", "churn --lifetime 10m --for 5m", "settle", COUNT);
        assertCount(run, 2, 200);
        assertThat(run.result(4).get("replaced").getAsInt()).isPositive();
        assertCount(run, 6, 200);
    }

    @Test
    void aDataFolderRemembersWhoCameAndWent() {
        String flags = "--nodes 5 --domains 1 --data " + folder;
        afterLoad(flags, "start --count 1", "retire n1", "kill n2", "settle");
        Run run = shell(flags, "nodes\n" + COUNT + "\nrestart --all\n" + COUNT + "\nstart --count 1");
        assertThat(run.result(0).getAsJsonArray("nodes"))
                .map(JsonElement::getAsJsonObject)
                .map(node -> node.get("name").getAsString() + " " + node.get("alive"))
                .containsExactlyInAnyOrder("n0 true", "n2 false", "n3 true", "n4 true", "n5 true");
        assertCount(run, 1, 200);
        assertCount(run, 3, 200);
        assertThat(run.result(4).get("started")).hasToString("[\"n6\"]");
    }

    @Test
    void aBackupOfAllNodesLoadsElsewhere() {
        Path file = folder.resolve("all.nq");
        afterLoad("--nodes 4", "use n2", "INSERT DATA { GRAPH <urn:g> { _:a <urn:b> 01 } }", "backup --all " + file);
        Run run = shell("--nodes 2", "load " + file + "\nASK { GRAPH <urn:g> { [] <urn:b> 01 } }");
        assertThat(run.result(0).get("triples").getAsInt()).isEqualTo(201);
        assertThat(run.result(1).get("boolean").getAsBoolean()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kill | takes the names
            kill n0 n1 | the last node
            kill --count 2 | from 1 to 1
            kill n7 | no node n7
            start n1 | n1 is up
            start --count 0 | at least 1
            partition n0 n1 | either side
            loss 5 | 5% or as 0.05
            churn --for soon | is no time such as
            backup kb.ttl | N-Quads
            """)
    void whatCannotBeDoneIsRefusedWithTheReason(String command, String reason) {
        assertThat(shell("--nodes 2", command).replies().get(0).get("error").getAsString())
                .contains(reason);
    }
}
