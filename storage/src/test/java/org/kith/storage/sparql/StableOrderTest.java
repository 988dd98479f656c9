package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;

/** The evaluator's part in pages that add up. {@code PagingTest} has the index's. */
class StableOrderTest {
    @Test
    void pagesOfRandomQueriesAddUpWhateverTheHeapAndTheOrderOfUnorderedCalls() {
        int paged = 0;
        for (int seed = 0; seed < 700; seed++) {
            RandomQueries queries = new RandomQueries(seed);
            DatasetGraph data = queries.dataset();
            Query query = Sparql.parse(queries.query(), PrefixMapping.Factory.create());
            if (!query.isSelectType() || query.hasLimit()) {
                continue;
            }
            Random random = new Random(seed);
            List<List<Node>> whole = rows(query, data, random);
            List<List<Node>> pages = new ArrayList<>();
            while (pages.size() < whole.size()) {
                query.setOffset(pages.size());
                query.setLimit(1 + random.nextInt(1 + whole.size() / 2));
                List<List<Node>> page = rows(query, data, random);
                assertThat(page).as("seed %d", seed).isNotEmpty();
                pages.addAll(page);
            }
            assertThat(HashMultiset.create(pages).entrySet())
                    .as("seed %d", seed)
                    .isEqualTo(HashMultiset.create(whole).entrySet());
            paged += whole.size() > 3 ? 1 : 0;
        }
        assertThat(paged).isGreaterThan(50);
    }

    private static List<List<Node>> rows(Query query, DatasetGraph data, Random random) {
        QuadSource source = new MemorySource(data) {
            @Override
            public Iterator<Match> find(Node graph, List<Triple> patterns, Demand demand) {
                List<Match> matches = Lists.newArrayList(super.find(graph, patterns, demand));
                if (!demand.ordered()) {
                    Collections.shuffle(matches, random);
                }
                return matches.iterator();
            }
        };
        var answer =
                (Result.Rows) Sparql.run(query, source, new Limits(3, MemoryBudget.of(1L << (26 + random.nextInt(8)))));
        return Lists.transform(answer.rows(), row -> Rows.values(row, answer.variables()));
    }
}
