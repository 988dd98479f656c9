package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.Test;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.row.MemoryBudget;

class SameAsJenaTest {
    private static final int FIRST = Integer.getInteger("kith.seed", 5000);
    private static final int SEEDS = Integer.getInteger("kith.seeds", 1000);

    @Test
    void randomQueriesGiveJenasAnswers() {
        assertThat(judge(FIRST, SEEDS)).isGreaterThan(SEEDS * 9 / 10);
    }

    @Test
    void aMinusThatAllOfJenasEnginesGetWrongIsJudgedByItsDefinition() {
        assertThat(judge(13_542, 1)).isOne();
    }

    /**
     * Jena's answer is that with its optimiser off or on. The two differ in corners, such as what a pattern nested in
     * EXISTS sees of the outer row, and either may crash. Both can get MINUS wrong where rows leave variables unbound,
     * and then the reference engine or an equivalent without MINUS decides. Returns how many could be judged.
     */
    private static int judge(int first, int seeds) {
        List<String> wrong = new ArrayList<>();
        int judged = 0;
        for (int seed = first; seed < first + seeds; seed++) {
            RandomQueries random = new RandomQueries(seed);
            DatasetGraph data = random.dataset();
            String text = random.query();
            Query query = QueryFactory.create(text);
            // Tiny blocks put their edges everywhere.
            Limits limits = new Limits(List.of(3, 1000, 3, 16_384).get(seed % 4), MemoryBudget.PROCESS);
            Result actual =
                    Sparql.run(Sparql.parse(text, PrefixMapping.Factory.create()), new MemorySource(data), limits);
            try {
                if (!Jena.same(query, actual, Jena.run(query, data, false))
                        && !Jena.same(query, actual, Jena.run(query, data, true))
                        && !(text.contains("MINUS")
                                && (Jena.same(query, actual, Jena.withoutMinus(query, data))
                                        || Jena.same(query, actual, Jena.reference(query, data))))) {
                    wrong.add("seed " + seed + ": " + text);
                }
                judged++;
            } catch (NullPointerException e) {
                // Jena's hash join fails when it is closed before it has begun.
                assertThat(e.getStackTrace()[0].getClassName()).startsWith("org.apache.jena");
            }
        }
        assertThat(wrong).isEmpty();
        return judged;
    }
}
