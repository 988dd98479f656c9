package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multimaps;
import org.apache.jena.sparql.core.DatasetGraph;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Meter;
import org.kith.storage.sparql.Jena;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.W3cSuite;

/** The W3C tests through one overlay of nine nodes in three domains, which is emptied after each. */
class ConformanceTest {
    private final Peers peers = new Peers(1).add(3, "http://example.org", "http://www.w3.org", "http://xmlns.com");

    @AfterEach
    void close() {
        peers.close();
    }

    @Test
    void passesTheQueryTestsWithTheDataCutOverPeers() {
        W3cSuite.Outcome outcome = W3cSuite.queries((query, data) -> {
            Multimaps.index(data.find(), quad -> peers.random.nextInt(3))
                    .asMap()
                    .values()
                    .forEach(peers::load);
            Answer<Result> answer = peers.any().query(query, QueryOptions.DEFAULT);
            assertThat(answer.gaps()).isEmpty();
            assertThat(peers.unloadAll()).isZero();
            return answer.value();
        });

        assertThat(outcome.failed()).isEmpty();
        assertThat(outcome.failedByJenaToo()).containsExactly("bnode01");
        assertThat(outcome.passed()).hasSize(507);
    }

    /** One peer owns the data, as it could not delete another's, and any peer reads the outcome. */
    @Test
    void passesTheUpdateTests() {
        W3cSuite.Outcome outcome = W3cSuite.updates((request, data) -> {
            RdfPeer owner = peers.any();
            owner.load(Peers.part(ImmutableList.copyOf(data.find())), new Meter(), count -> {});
            owner.update(request, QueryOptions.DEFAULT.timeLimit());
            DatasetGraph after = Jena.dataset();
            peers.quads().forEach(after::add);
            assertThat(peers.unloadAll()).isZero();
            return after;
        });

        assertThat(outcome.failed()).isEmpty();
        assertThat(outcome.failedByJenaToo()).isEmpty();
        assertThat(outcome.passed().size()).isEqualTo(92);
    }
}
