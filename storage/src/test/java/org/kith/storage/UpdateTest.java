package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.overlay.KithException;
import org.kith.storage.term.Terms;

class UpdateTest {
    private final Peers peers = new Peers(1).add(3, "http://a.example", "http://b.example");
    private final RdfPeer peer = peers.list.get(0);

    @AfterEach
    void close() {
        peers.close();
    }

    @Test
    void aLaterOperationStillSeesWhatAnotherPeerKeeps() {
        Peers.update(peers.list.get(1), "INSERT DATA { <urn:a> <urn:p> 1 }");
        Peers.update(peer, "INSERT DATA { <urn:a> <urn:p> 1, 2 }");
        assertThat(Peers.update(
                        peer, "DELETE WHERE { ?s <urn:p> ?o }; INSERT { ?s <urn:q> ?o } WHERE { ?s <urn:p> ?o }"))
                .isEqualTo(new UpdateReport(1, 2, 1));
        assertThat(peers.rows("SELECT * { <urn:a> ?p ?o }"))
                .hasSize(2)
                .allMatch(row -> row.get("o").getLiteralLexicalForm().equals("1"));
    }

    @Test
    void aRequestThatFailsHalfWayChangesNothing() {
        assertThatThrownBy(() -> Peers.update(peer, "INSERT DATA { <urn:a> <urn:p> 1 }; COPY <urn:absent> TO DEFAULT"))
                .hasMessageContaining("there is no graph <urn:absent>");
        assertThat(peer.size()).isZero();
        assertThat(peers.records()).isZero();
    }

    @Test
    void aTripleThatAnUpdateBuildsOverTheLimitIsRefusedBeforeAnyChange() {
        String update = "INSERT { <urn:a> <urn:p> 1, ?long } WHERE { BIND('" + "x".repeat(Terms.MAX_QUAD_BYTES / 16)
                + "' AS ?x) BIND(CONCAT(?x" + ", ?x".repeat(15) + ") AS ?long) }";
        assertThatThrownBy(() -> Peers.update(peer, update)).hasMessageContainingAll("changed nothing", "16 MiB");
        assertThat(peer.size()).isZero();
        assertThat(peer.unfinished()).isFalse();
    }

    @Test
    void anUpdateThatCannotReadEverythingIsRefused() {
        Peers.update(peer, "INSERT { ?s <http://b.example/p> 1 } WHERE { VALUES ?s { <urn:a> <urn:b> <urn:c> } }");
        RdfPeer fullest = Collections.max(peers.list, Comparator.comparingLong(RdfPeer::entries));
        peers.list.remove(fullest);
        peers.list.stream()
                .filter(other -> other.node()
                        .identity()
                        .domain()
                        .equals(fullest.node().identity().domain()))
                .toList()
                .forEach(other -> {
                    peers.list.remove(other);
                    other.close();
                });
        fullest.close();
        RdfPeer survivor = peers.list.get(0);
        long size = survivor.size();
        assertThatThrownBy(() -> Peers.update(
                        survivor, "INSERT { <urn:all> <urn:count> ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } }"))
                .hasMessageContaining("has changed nothing");
        assertThat(survivor.size()).isEqualTo(size);
    }

    @Test
    void blankNodesAreNewInEachUpdateAndTheSameInEachRun() {
        String update = "INSERT { _:a <urn:p> ?b, ?c } WHERE { BIND(BNODE() AS ?b) BIND(?b AS ?c) }";
        try (Peers again = new Peers(1).add(3, "http://a.example", "http://b.example")) {
            for (Peers run : List.of(peers, again)) {
                List.of(0, 0, 1).forEach(at -> Peers.update(run.list.get(at), update));
            }
            assertThat(peers.quads()).hasSize(3).isEqualTo(again.quads());
        }
        assertThat(peers.rows("SELECT DISTINCT ?b { ?b <urn:p>|^<urn:p> [] }")).hasSize(6);
        Peers.update(peer, "INSERT { ?c <urn:q> 1 } WHERE { ?b <urn:p> [] BIND(?b AS ?c) }");
        assertThat(peers.rows("SELECT * { ?b <urn:p> [] ; <urn:q> 1 }")).hasSize(3);
    }

    @Test
    void aLongListOfDataIsOneUpdate() {
        String data = IntStream.range(0, 30_000)
                .mapToObj(i -> "<urn:a> <urn:p> " + i % 10 + " .")
                .collect(Collectors.joining("\n"));
        assertThat(Peers.update(peer, "INSERT DATA { " + data + " }").inserted())
                .isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LOAD SILENT <urn:file> | LOAD is refused
            INSERT { ?s ?p ?o } WHERE { SERVICE <urn:other> { ?s ?p ?o } } | SERVICE is refused
            INSERT DATA { <urn:a> <urn:p> } | the update, line 1, column 31
            INSERT DATA { <urn:a> <urn:p> ?x } | Variables not permitted
            DELETE DATA { [] <urn:p> 1 } | Blank nodes not allowed
            CLEAR GRAPH <urn:x-arq:UnionGraph> | union graph cannot be changed
            INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> 1 } }; CREATE GRAPH <urn:g> | exists already
            """)
    void refusalsNameTheirCause(String update, String cause) {
        assertThatThrownBy(() -> Peers.update(peer, update))
                .isInstanceOf(KithException.class)
                .hasMessageContaining(cause);
    }
}
