package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multisets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/** On unchanged data, pages of any size, from any node and while nodes join, add up to the answer. */
class PagingTest {
    private static final String PREFIX = "PREFIX : <http://a.example/> PREFIX b: <http://b.example/> ";

    private static final List<String> QUERIES = List.of(
            "SELECT * { ?s ?p ?o } #",
            "SELECT * { ?s :text ?t } #",
            "SELECT * { ?s a :Thing OPTIONAL { ?s :mail ?m } } #",
            "SELECT * { ?s :knows ?o . ?o :mail ?m FILTER(?m > 100) } #",
            "SELECT * { ?s a ?c { ?s :mail ?v } UNION { ?s :knows ?v } } #",
            "SELECT DISTINCT ?o { ?s :knows ?o MINUS { ?o :mail ?m } } #",
            "SELECT * { ?s :mail ?m FILTER NOT EXISTS { ?s :knows/:mail ?n } } #",
            "SELECT * { ?s :in+ ?o } #",
            "SELECT * { ?s a :Thing GRAPH ?g { ?s ?p ?o } } #",
            "SELECT ?o (COUNT(*) AS ?n) (SUM(?w) AS ?sum) { ?s :knows ?o ; :weight ?w } GROUP BY ?o #",
            "SELECT ?s (GROUP_CONCAT(?p) AS ?all) (SAMPLE(?p) AS ?one) { ?s ?p ?o } GROUP BY ?s #",
            "SELECT * { ?s :knows ?o ; a ?c } ORDER BY ?c #",
            "SELECT * { { SELECT * { ?s a :Thing ; :knows ?o } # } OPTIONAL { ?o :knows ?x } }");

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void pagesAddUpToTheAnswer(int seed) {
        try (Peers peers = new Peers(seed).add(2, "http://a.example", "http://b.example")) {
            // Two publishers, whose data overlaps.
            peers.load(data(peers.random, 0, 500));
            peers.load(data(peers.random, 400, 700));
            for (String query : QUERIES) {
                var options = new QueryOptions(Set.of(), false, seed % 2 == 0, QueryOptions.DEFAULT.timeLimit());
                List<Binding> whole = rows(peers, query.replace("#", ""), options);
                List<Binding> pages = new ArrayList<>();
                peers.add(1, peers.random.nextBoolean() ? "http://a.example" : "http://b.example");
                int offset = 0;
                for (int page = 0; page < 4; page++) {
                    int limit = page == 0 ? 10 : 1 + peers.random.nextInt(whole.size() / 3);
                    String slice = (page < 3 ? "LIMIT " + limit : "") + (page > 0 ? " OFFSET " + offset : "");
                    pages.addAll(rows(peers, query.replace("#", slice), options));
                    offset += limit;
                    if (page == 1) {
                        peers.add(1, "http://a.example");
                    }
                }
                assertThat(whole.size()).as(query).isGreaterThan(64);
                assertThat(pages.size()).as(query).isEqualTo(whole.size());
                assertThat(Multisets.difference(HashMultiset.create(whole), HashMultiset.create(pages))
                                .size())
                        .as("rows that no page of %s has", query)
                        .isZero();
            }
        }
    }

    /** Enough for rdf:type to be split into buckets, and for replies to be cut off at their size. */
    private static String data(Random random, int from, int to) {
        StringBuilder text = new StringBuilder(PREFIX + "b:Other <" + RDFS.subClassOf + "> :Thing . ");
        for (int i = from; i < to; i++) {
            text.append(":s%d a %s ; :knows :s%d, :s%d ; :in :box%d ; :weight %se0 . :box%5$d :in :store . "
                    .formatted(
                            i,
                            i % 5 == 0 ? "b:Other" : ":Thing",
                            random.nextInt(700),
                            random.nextInt(700),
                            i % 50,
                            i / 7.0));
            text.append(
                    i % 2 == 0 ? ":s%1$d :mail %1$d . ".formatted(i) : ":g%d { :s%d :note 1, 2 } ".formatted(i % 3, i));
            text.append(i % 5 == 1 ? ":s%d :text '%s' . ".formatted(i, "x".repeat(10_000)) : "");
        }
        return text.toString();
    }

    private static List<Binding> rows(Peers peers, String text, QueryOptions options) {
        Answer<Result> answer = peers.any().query(Sparql.parse(PREFIX + text, PrefixMapping.Standard), options);
        assertThat(answer.gaps()).isEmpty();
        return ((Result.Rows) answer.value()).rows();
    }
}
