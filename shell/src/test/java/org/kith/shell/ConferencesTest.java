package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.junit.jupiter.api.Test;
import org.kith.storage.text.TextFile;

/** Real data through the whole program, against one central Jena graph. */
class ConferencesTest {
    @Test
    void answersEqualThoseOfACentralStore() throws IOException {
        Path shared = Run.ROOT.resolve("../shared");
        Path data = shared.resolve("data/rdf/linked/conferences");
        assumeTrue(Files.isDirectory(data), "no conference data at " + data);
        List<JsonObject> cases =
                JsonParser.parseString(Files.readString(shared.resolve("cases/queries.json")))
                        .getAsJsonArray()
                        .asList()
                        .stream()
                        .map(JsonElement::getAsJsonObject)
                        .filter(query -> query.get("data").getAsString().equals("conferences"))
                        .toList();
        List<String> queries =
                cases.stream().map(query -> query.get("query").getAsString()).toList();

        Run run = ShellTest.shell(
                "use --random\n" + String.join("\n", queries), "--json", "--load", data.resolve("*.gz"));

        Graph central = GraphMemFactory.createDefaultGraphSameTerm();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(data, "*.gz")) {
            files.forEach(file -> RDFParser.source(TextFile.bytes(file))
                    .lang(RDFLanguages.pathnameToLang(file.toString()))
                    .base(file.toUri().toString())
                    .parse(central));
        }
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(queries).isNotEmpty();
        for (int i = 0; i < queries.size(); i++) {
            var json = new ByteArrayInputStream(run.result(i + 1).toString().getBytes(UTF_8));
            Multiset<String> rows = rows(RowSet.adapt(ResultSetMgr.read(json, ResultSetLang.RS_JSON)));
            assertThat(rows)
                    .as(queries.get(i))
                    .hasSize(cases.get(i).get("rows").getAsInt())
                    .isEqualTo(
                            rows(QueryExec.graph(central).query(queries.get(i)).select()));
        }
    }

    /** Neither the order of rows nor the labels of blank nodes count. */
    private static Multiset<String> rows(RowSet answer) {
        return answer.stream()
                .map(row -> answer.getResultVars().stream()
                        .map(row::get)
                        .map(term -> term != null && term.isBlank() ? "[]" : String.valueOf(term))
                        .collect(Collectors.joining(" ")))
                .collect(ImmutableMultiset.toImmutableMultiset(row -> row, row -> 1));
    }
}
