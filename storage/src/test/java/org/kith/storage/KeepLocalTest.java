package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

class KeepLocalTest {
    private final Peers peers = new Peers(1).add(3, "http://a.example", "http://b.example");
    private final RdfPeer owner = peers.list.get(0);
    private final RdfPeer other = peers.list.get(1);

    private static long load(RdfPeer at, Sharing sharing, String trig) {
        List<Quad> quads = ImmutableList.copyOf(
                RDFParser.fromString(trig, Lang.TRIG).toDatasetGraph().find());
        return at.load(Peers.part(quads), sharing, new Meter(), count -> {});
    }

    private static Answer<Result> query(RdfPeer at, String pattern) {
        return at.query(Sparql.parse("SELECT * { " + pattern + " }", PrefixMapping.Standard), QueryOptions.DEFAULT);
    }

    @BeforeEach
    void loadBoth() {
        load(owner, Sharing.KEEP_LOCAL, "<x:a> <x:knows> <x:b>; <x:pin> '1234' . <x:g> { <x:a> <x:in> <x:c> }");
        load(other, Sharing.PUBLISH, "<x:b> <x:knows> <x:d>; <x:age> 7 . <x:a> <x:knows> <x:b> .");
    }

    @AfterEach
    void close() {
        peers.close();
    }

    @Test
    void theIndexGetsNoEntry() {
        other.unload(Progress.NONE);
        assertThat(peers.list).allMatch(peer -> peer.entries() == 0);
    }

    @Test
    void aQueryElsewhereIsIncompleteWhereLocalTriplesMayMatch() {
        for (String pattern : List.of("?s <x:pin> ?o", "<x:a> ?p ?o", "?s ?p '1234'", "?s ?p ?o", "GRAPH ?g {}")) {
            assertThat(query(other, pattern).gaps())
                    .as(pattern)
                    .singleElement()
                    .asString()
                    .contains("kept local at n0");
        }
        for (String pattern : List.of("?s <x:age> ?o", "?s <x:knows> <x:d>", "<x:knows> ?p ?o")) {
            assertThat(query(other, pattern).gaps()).as(pattern).isEmpty();
        }
    }

    @Test
    void theOwnerSeesItsTriplesBesideThePublishedOnes() {
        Map.of("?s <x:knows> ?o", 2, "?s <x:pin> ?n; <x:knows>/<x:age> 7", 1, "GRAPH ?g { ?s ?p ?o }", 1, "?s ?p ?o", 4)
                .forEach((pattern, rows) -> {
                    Answer<Result> answer = query(owner, pattern);
                    assertThat(answer.gaps()).isEmpty();
                    assertThat(((Result.Rows) answer.value()).rows())
                            .as(pattern)
                            .hasSize(rows);
                });
    }

    @Test
    void updatesStayLocalAndTakeTheirMentionsBack() {
        other.unload(Progress.NONE);
        Peers.update(owner, "DELETE { ?s <x:pin> ?n } INSERT { ?s <x:code> ?n } WHERE { ?s <x:pin> ?n }");
        assertThat(query(other, "?s <x:pin> ?o").gaps()).isEmpty();
        assertThat(query(other, "?s <x:code> ?o").gaps()).isNotEmpty();
        assertThat(peers.list).allMatch(peer -> peer.entries() == 0);
        Peers.update(owner, "DELETE WHERE { ?s ?p ?o }; DELETE WHERE { GRAPH ?g { ?s ?p ?o } }");
        assertThat(peers.records()).isZero();
    }

    @Test
    void unloadingLeavesNoRecord() {
        assertThat(peers.unloadAll()).isZero();
        assertThat(load(owner, Sharing.PUBLISH, "<x:a> <x:b> <x:c> .")).isOne();
    }

    @Test
    void aKnowledgeBaseIsSharedInOneWay() {
        assertThatThrownBy(() -> load(owner, Sharing.PUBLISH, "<x:a> <x:b> <x:c> ."))
                .hasMessageContaining("is kept local");
        assertThatThrownBy(() -> load(other, Sharing.KEEP_LOCAL, "<x:a> <x:b> <x:c> ."))
                .hasMessageContaining("is published");
    }

    @Test
    void theChoiceOutlastsARestart(@TempDir Path folder) {
        try (KnowledgeBase base = KnowledgeBase.onDisk(folder)) {
            base.keepLocal(true);
        }
        try (KnowledgeBase base = KnowledgeBase.onDisk(folder)) {
            assertThat(base.keptLocal()).isTrue();
        }
    }
}
