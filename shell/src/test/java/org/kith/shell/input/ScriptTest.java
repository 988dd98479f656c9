package org.kith.shell.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScriptTest {
    private static final Set<String> COMMANDS = Set.of("query", "hops", "load", "where");

    private static final Values NONE = new Values() {
        @Override
        public boolean isBound(String name) {
            return false;
        }

        @Override
        public String word(String path) {
            throw new AssertionError(path);
        }

        @Override
        public String term(String path) {
            throw new AssertionError(path);
        }
    };

    private static List<Statement> cut(String text) {
        var script = new Script(new StringReader(text), COMMANDS);
        return Stream.generate(script::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
    }

    private static Statement statement(String command, String sparql, int line, boolean unfinished) {
        return new Statement("", command, sparql, "", sparql.isEmpty() ? command : sparql, line, unfinished);
    }

    static Stream<String> queries() {
        return Stream.of(
                "ASK{}",
                "select *\nwhere {\n  ?s ?p ?o\n}",
                "SELECT * { ?s ?p ?o }\n\n# the first few\nORDER BY ?s\n  DESC(?o)\n  STR(?p) ?p\nlimit\n10\nOFFSET 2",
                "PREFIX a: <urn:a#>\nPREFIX\nb:<urn:b>\n\nSELECT (COUNT(*) AS ?n)\nFROM <urn:g>\n{ ?s a:p ?o }",
                "SELECT (EXISTS { ?s ?p ?o } AS ?any)\n{}",
                "CONSTRUCT { ?s ?p ?o }\nWHERE\n{ ?s ?p ?o }",
                "CONSTRUCT WHERE { ?s ?p ?o }",
                "DESCRIBE\n<urn:a>\nex:b",
                "SELECT * { ?s ?p \"}\", '{#', \"\\\"{\" } # {",
                "SELECT * { ?s ?p '''one\nhops\n\n} \\''' two''' }",
                "SELECT * {\n{ SELECT ?s { ?s ex:O\\'Neil <urn:it's> } }\nFILTER(?a < 3 && ?b > 4) }",
                "SELECT * { ?s ?p ?o FILTER(?o<3&&(?s>4)) }",
                "SELECT * { ?s ?p ?o ;\n ?q ?r }\nVALUES ?s\n{ <urn:a> }",
                "SELECT * { ?s ?p }\nLIMIT ten",
                "SELECT * { ?s <urn:a>|<urn:b> ?o FILTER(?o > 1 || ?s) } GROUP BY ?s HAVING (COUNT(*) > 2 || false)",
                "SELECT * { ?s <urn:a>\n| head:b ?o FILTER(?o\n> 1) } # | wc",
                "PREFIX a: <urn:a b> SELECT * {}",
                "LOAD <urn:a>",
                "clear all",
                "WITH <urn:g>\nDELETE { ?s ?p ?o }\nINSERT { ?o ?p ?s }\nUSING <urn:h>\nWHERE { ?s ?p ?o }",
                "CLEAR ALL\n; DELETE { ?s ?p ?o }\nINSERT { ?o ?p ?s } WHERE {}\n; INSERT DATA\n{}",
                "DELETE { ?s ?p ?o }\nWHERE { ?s ?p ?o }");
    }

    @ParameterizedTest
    @MethodSource("queries")
    void sparqlEndsWhereItIsCompleteAndTheNextLineDoesNotContinueIt(String query) {
        int lines = (int) query.lines().count();
        assertThat(cut(query + "\n" + query + "\n\nwhere <urn:a>\n" + query + "\nclear"))
                .containsExactly(
                        statement("query", query, 1, false),
                        statement("query", query, lines + 1, false),
                        statement("where <urn:a>", "", 2 * lines + 2, false),
                        statement("query", query, 2 * lines + 3, false),
                        statement("clear", "", 3 * lines + 3, false));
    }

    @Test
    void aLostBraceCostsOnlyItsOwnQuery() {
        assertThat(cut("SELECT * { ?s ?p ?o\r\nhops\r\n"))
                .containsExactly(statement("query", "SELECT * { ?s ?p ?o", 1, true), statement("hops", "", 2, false));
        assertThat(cut("ASK {\nSELECT * { ?s ?p ?o }\nSELECT * {}"))
                .extracting(Statement::sparql)
                .containsExactly("ASK {\nSELECT * { ?s ?p ?o }", "SELECT * {}");
    }

    @Test
    void theQueryCommandKeepsItsFlagsApartFromItsSparql() {
        assertThat(
                        cut(
                                "query --domain urn:a ASK {\n'a  b' }\nquery -f ask\nquery --domain=b\nASK {}; # done\nquery -h\nhops"))
                .extracting(statement -> statement.words(NONE))
                .containsExactly(
                        List.of("query", "--domain", "urn:a", "--", "ASK {\n'a  b' }"),
                        List.of("query", "-f", "ask"),
                        List.of("query", "--domain=b", "--", "\nASK {}"),
                        List.of("query", "-h"),
                        List.of("hops"));
    }

    @Test
    void wordsMayBeQuotedAndNeedNoCareOtherwise() {
        assertThat(Words.split(
                        "load \"a b\" 'c\\'d' e\\ f O'Neil C:\\x\u00A0“g h” --base='i j' <urn:k#l> # note", NONE))
                .containsExactly("load", "a b", "c'd", "e f", "O'Neil", "C:\\x", "g h", "--base=i j", "<urn:k#l>");
        assertThatThrownBy(() -> Words.split("load \"a b", NONE)).hasMessageContaining("column 6 is never closed");
    }

    @Test
    void aCommandOnAPipeRunsBeforeMoreInputArrives() {
        var silence = new InputStream() {
            @Override
            public int read() {
                throw new AssertionError("waited for more");
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                return read();
            }
        };
        var pipe = new SequenceInputStream(new ByteArrayInputStream("\uFEFFhops\nASK {};\n".getBytes(UTF_8)), silence);
        var script = new Script(StandardInput.open(pipe, warning -> {}), COMMANDS);
        assertThat(script.next()).map(Statement::name).contains("hops");
        assertThat(script.next()).map(Statement::sparql).contains("ASK {}");
    }

    @Test
    void thePromptWaitsOnlyForUnfinishedOrPastedSparql() {
        for (String entry : List.of("SELECT *", "SELECT * {\n\n", "PREFIX a: <urn:a>", "hops\nASK {} LIMIT")) {
            assertThat(Prompt.wantsMore(entry, COMMANDS, () -> false)).as(entry).isTrue();
        }
        for (String entry : List.of("", "hops", "ASK {}", "PREFIX a: <urn:a>\n", "ASK {\nhops")) {
            assertThat(Prompt.wantsMore(entry, COMMANDS, () -> false)).as(entry).isFalse();
        }
        assertThat(Prompt.wantsMore("ASK {}", COMMANDS, () -> true)).isTrue();
    }
}
