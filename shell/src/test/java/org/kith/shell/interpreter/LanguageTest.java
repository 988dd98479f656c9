package org.kith.shell.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;
import org.kith.shell.Serving;

/** Variables, filters, files and scripts. */
class LanguageTest {
    private static final String DATA = """
            INSERT DATA { <urn:a> <urn:name> "Io"@en ; <urn:next> <urn:b> . <urn:b> <urn:name> "=1+1", "--out=x \\" } #" }
            """;

    @TempDir
    Path folder;

    private static Run text(String script) {
        return Run.piped(script, "shell", "--nodes", 12, "--transport", "sim", "--keep-going");
    }

    private static Run json(String script) {
        return Run.piped(script, "shell", "--nodes", 12, "--transport", "sim", "--keep-going", "--json");
    }

    @Test
    void filtersWorkOnATablesRowsAndKeepItsHeading() {
        assertThat(text("nodes | wc\nnodes|grep n1|wc -l\nnodes | grep -v n1 | tail -2 | wc\nman | head 3 | wc")
                        .out())
                .isEqualTo("12\n3\n2\n3\n");
        assertThat(text("nodes | grep -i N11").out().lines())
                .satisfiesExactly(
                        heading -> assertThat(heading).startsWith("name"),
                        rule -> assertThat(rule).startsWith("────"),
                        row -> assertThat(row).startsWith("n11"));
        assertThat(json(DATA + "explain paths <urn:a> <urn:b> | head 1")
                        .result(1)
                        .getAsJsonArray("lines"))
                .hasSize(1);
        assertThat(json("SELECT * { ?s ?p ?o } | wc").result(0).get("count").getAsInt())
                .isZero();
    }

    @Test
    void sparqlKeepsItsOwnBarAndAngle() {
        Run run =
                json(DATA + "SELECT ?o { ?s <urn:name>|<urn:next> ?o FILTER(2 > 1 || false) }\nORDER BY ?o\n| head 1");
        assertThat(run.result(1).toString()).isEqualTo("{\"lines\":[\"<urn:b>\"]}");
        assertThat(run.replies().get(1).getAsJsonObject("cost").get("messages").getAsInt())
                .isPositive();
    }

    @Test
    void aVariableIsOneWordOfACommandOrOneTermOfAQuery() {
        Run run = json(DATA + """
                next = SELECT ?o { ?s <urn:next> ?o }
                odd = SELECT ?name { ${next} <urn:name> ?name FILTER(CONTAINS(?name, "out")) }
                ASK { ?s ?p ${odd} FILTER("${odd}" = CONCAT("$", "{odd}")) }
                talk n0 $odd
                talk n0 -- $odd '$odd' \\$5 a$b
                recv
                all = peers
                use $all.peers.3.name
                me = whoami
                ping $me
                io = SELECT ?name { <urn:a> <urn:name> ?name }
                ASK { <urn:a> ?p ${io} }
                SELECT * { $io ?p ?o }
                start = <urn:a>
                most = 1
                SELECT * { ${start} ?p ?o } LIMIT ${most} | wc
                """);
        assertThat(run.result(3).get("boolean").getAsBoolean()).isTrue();
        assertThat(run.replies().get(4).get("error").getAsString()).contains("would be taken for a flag");
        assertThat(run.result(6)
                        .getAsJsonArray("messages")
                        .get(0)
                        .getAsJsonObject()
                        .get("text")
                        .getAsString())
                .isEqualTo("--out=x \" } # $odd $5 a$b");
        assertThat(run.result(10).get("name").getAsString()).isEqualTo("n3");
        assertThat(run.result(12).get("boolean").getAsBoolean()).isTrue();
        assertThat(run.replies().get(13).get("warnings").toString()).contains("${io} would be the shell's");
        assertThat(run.result(16).get("count").getAsInt()).isEqualTo(1);
    }

    @Test
    void anAdvertisementGoesFromAVariableToTheOverlay() {
        Run run = text("""
                adv = mkadv --type kb moons topic="icy moons"
                share $adv
                found = search topic=icy*
                cat $found
                p = mkadv --type pipe news type=propagate
                mkpipe $p
                env | wc
                """);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .containsPattern("kb +moons +n0 .* topic=icy moons")
                .contains("propagate pipe news")
                .endsWith("3\n");
    }

    @Test
    void aFileGetsTheFormThatItsNameSuggests() throws IOException {
        Run run = text(DATA + """
                SELECT ?o { <urn:b> ?p ?o FILTER(?o = "=1+1") } > DIR/answer.csv
                talk n0 =SUM(A1)
                recv > DIR/talk.csv
                nodes | wc > DIR/n.txt
                nodes | head 2 | wc >> DIR/n.txt
                whoami > DIR/me.json
                """.replace("DIR", folder.toString()));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(Files.readString(folder.resolve("answer.csv"))).isEqualTo("o\r\n'=1+1\r\n");
        assertThat(Files.readString(folder.resolve("talk.csv"))).isEqualTo("from,message\r\nn0,'=SUM(A1)\r\n");
        assertThat(folder.resolve("n.txt")).hasContent("12\n2\n");
        assertThat(Files.readString(folder.resolve("me.json"))).startsWith("{\"name\":\"n0\"");
    }

    @Test
    void aFailedCommandLeavesItsFileAloneAndABadPipeItsCommandUnrun() throws IOException {
        Path file = Files.writeString(folder.resolve("kept.txt"), "kept");
        Run run = json("use n99 > " + file + "\nuse n3 | sort\nuse n3 | grep (\nuse n3 > " + folder + "\nwhoami");
        assertThat(file).hasContent("kept");
        assertThat(run.err()).contains("'sort' cannot follow |", "no regular expression", "is a folder");
        assertThat(run.result(4).get("name").getAsString()).isEqualTo("n0");
    }

    @Test
    void aSourcedScriptSharesTheSessionAndCannotLoopForEver() throws IOException {
        Path script = Files.writeString(folder.resolve("setup.kith"), "n = nodes | wc\n");
        Path loop = folder.resolve("loop.kith");
        Files.writeString(loop, "source " + loop);
        Run run = text("source " + script + "\ncat n\nhistory 2\nsource " + loop);
        assertThat(run.out()).startsWith("n = 12\n12\n").contains("2  cat n", "3  history 2");
        assertThat(run.err()).contains("source itself?");
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void allOfItWorksAtANodeOfItsOwn() {
        try (var node = Serving.node("127.0.0.1:0", "http://one.example", folder.resolve("data"))) {
            Path file = folder.resolve("names.tsv");
            Run run = node.shell(
                    DATA,
                    "next = SELECT ?o { ?s <urn:next> ?o }",
                    "SELECT * { ${next} ?p ?o } | grep 1.1 | wc",
                    "SELECT ?o { <urn:a> <urn:name> ?o } > " + file);
            assertThat(run.result(2).get("count").getAsInt()).isEqualTo(1);
            assertThat(file).hasContent("?o\n\"Io\"@en");
        }
    }
}
