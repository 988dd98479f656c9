package org.kith.storage.kb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Multimaps;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;
import org.kith.overlay.state.Disks;
import org.kith.storage.term.SampleTerms;

class KnowledgeBaseTest {
    private static final Node P = NodeFactory.createURI("urn:x:p");

    @TempDir
    Path folder;

    private KnowledgeBase open(String kind) {
        return switch (kind) {
            case "disk" -> KnowledgeBase.onDisk(folder.resolve("kb"));
            case "temporary" -> KnowledgeBase.temporary();
            default -> KnowledgeBase.inMemory();
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "temporary", "memory"})
    void tellsWhichQuadsWereNewAndMarksOnlyThen(String kind) {
        try (KnowledgeBase base = open(kind)) {
            assertThat(base.add(List.of()).isEmpty()).isTrue();
            assertThat(base.unpublished()).isFalse();
            assertThat(base.add(List.of(quad(1), quad(2), quad(1))).stream()).containsExactly(0, 1);
            assertThat(base.unpublished()).isTrue();
            base.published();
            Quad sameTriple = Quad.create(Quad.defaultGraphNodeGenerated, quad(0).asTriple());
            assertThat(base.add(List.of(quad(2))).isEmpty()).isTrue();
            assertThat(base.unpublished()).isFalse();
            assertThat(base.add(List.of(quad(2), quad(0), sameTriple)).stream()).containsExactly(1);
            assertThat(base.size()).isEqualTo(3);
            assertThat(all(base)).containsExactlyInAnyOrder(quad(0), quad(1), quad(2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "temporary", "memory"})
    void removedQuadsAreWithdrawnUntilPublished(String kind) {
        Node graph = quad(1).getGraph();
        try (KnowledgeBase base = open(kind)) {
            base.add(quads(0, 4));
            base.published();
            assertThat(base.hasGraph(graph)).isTrue();
            base.change(List.of(quad(5)), List.of(quad(0), quad(1), quad(1), quad(99)));
            assertThat(base.unpublished()).isTrue();
            assertThat(base.size()).isEqualTo(3);
            assertThat(base.hasGraph(graph)).isFalse();
            assertThat(all(base)).containsExactlyInAnyOrder(quad(2), quad(3), quad(5));
            assertThat(withdrawn(base)).containsExactlyInAnyOrder(quad(0), quad(1));
            base.published();
            assertThat(withdrawn(base)).isEmpty();
            base.change(quads(10, 10 + SpillingBase.MAX_ON_HEAP), List.of(quad(2)));
            assertThat(withdrawn(base)).containsExactly(quad(2));
            assertThat(base.size()).isEqualTo(2 + SpillingBase.MAX_ON_HEAP);
            base.clear();
            assertThat(base.size()).isZero();
            assertThat(base.unpublished()).isFalse();
            assertThat(base.add(quads(0, 4)).cardinality()).isEqualTo(4);
        }
    }

    @Test
    void whatIsUnfinishedAndTheSerialSurviveReopening() {
        List<Quad> quads = SampleTerms.awkward().stream()
                .map(term -> Quad.create(P, P, P, term))
                .toList();
        long serial;
        try (KnowledgeBase base = open("disk")) {
            base.add(quads);
            base.published();
            base.change(List.of(), quads);
            base.markUnloading();
            serial = base.nextSerial();
        }
        try (KnowledgeBase base = open("disk")) {
            assertThat(withdrawn(base)).containsExactlyInAnyOrderElementsOf(quads);
            assertThat(base.unloading()).isTrue();
            base.clear();
            assertThat(base.unloading()).isFalse();
            assertThat(base.nextSerial()).isGreaterThan(serial);
        }
    }

    private static List<Quad> withdrawn(KnowledgeBase base) {
        List<Quad> all = new ArrayList<>();
        base.withdrawn(quads -> quads.forEachRemaining(all::add));
        return all;
    }

    @Test
    void termsAndTheMarkSurviveReopeningExactly() {
        List<Quad> quads = SampleTerms.awkward().stream()
                .map(term -> Quad.create(Quad.defaultGraphIRI, P, P, term))
                .toList();
        try (KnowledgeBase base = open("disk")) {
            base.add(quads);
        }
        try (KnowledgeBase base = open("disk")) {
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads);
            assertThat(base.add(quads).isEmpty()).isTrue();
            assertThat(base.unpublished()).isTrue();
            base.published();
        }
        try (KnowledgeBase base = open("disk")) {
            assertThat(base.unpublished()).isFalse();
            assertThat(base.size()).isEqualTo(quads.size());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "memory"})
    void readsTheQuadsOfASubjectTogether(String kind) {
        try (KnowledgeBase base = open(kind)) {
            assertThat(base.add(quads(0, 5000)).cardinality()).isEqualTo(5000);
            List<List<Node>> runs = new ArrayList<>();
            List<Quad> all = all(base);
            for (Quad quad : all) {
                List<Node> key = List.of(quad.getGraph(), quad.getSubject());
                if (!key.equals(Iterables.getLast(runs, null))) {
                    runs.add(key);
                }
            }
            assertThat(runs).hasSize(3 * 7);
            assertThat(Set.copyOf(all)).isEqualTo(Set.copyOf(quads(0, 5000)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "temporary", "memory"})
    void anInterruptedAddChangesNothing(String kind) {
        Iterable<Quad> interrupting = Iterables.transform(quads(10, 4300), quad -> {
            if (quad.equals(quad(4200))) {
                Thread.currentThread().interrupt();
            }
            return quad;
        });
        try (KnowledgeBase base = open(kind)) {
            for (int held = 0; held < 2; held++) {
                assertThatThrownBy(() -> base.add(interrupting)).isInstanceOf(CancellationException.class);
                assertThat(base.unpublished()).isFalse();
                assertThat(all(base)).hasSize(held);
                base.add(List.of(quad(held)));
                base.published();
            }
            assertThat(base.add(quads(0, 20)).cardinality()).isEqualTo(18);
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads(0, 20));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "memory"})
    void aReaderMayChangeTheBaseAndSeesItAsItWas(String kind) {
        try (KnowledgeBase base = open(kind)) {
            base.add(quads(0, 3));
            base.read(quads -> {
                base.add(quads(3, 6));
                assertThat(Iterators.size(quads)).isEqualTo(3);
            });
            assertThat(all(base)).hasSize(6);
        }
    }

    @Test
    void makesNoFileBeforeTheFirstQuadAndHoldsNoneBetweenCalls() throws IOException {
        try (KnowledgeBase base = open("disk")) {
            assertThat(all(base)).isEmpty();
            assertThat(base.size()).isZero();
            assertThat(folder).isEmptyDirectory();
            assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "descriptors cannot be listed here");
            base.add(quads(0, 3));
            base.read(quads -> assertThat(openFiles()).isPositive());
            assertThat(openFiles()).isZero();
        }
    }

    @Test
    void aTemporaryBaseKeepsItsQuadsAndMarkWhenItMovesToDisk() {
        int small = SpillingBase.MAX_ON_HEAP - 1;
        for (int more : List.of(0, 5)) {
            try (KnowledgeBase base = open("temporary")) {
                base.add(quads(0, small));
                base.published();
                assertThat(base.add(quads(small - 3, small + more)).stream().toArray())
                        .isEqualTo(IntStream.range(3, 3 + more).toArray());
                assertThat(base.unpublished()).isEqualTo(more > 0);
                assertThat(Set.copyOf(all(base))).isEqualTo(Set.copyOf(quads(0, small + more)));
            }
        }
    }

    @Test
    void manySmallChangesDoNotPileUpOnDisk() throws IOException {
        try (KnowledgeBase base = open("disk")) {
            base.add(quads(0, 100));
            long most = 0;
            long grown = 0;
            for (int i = 100; i < 220; i++) {
                long before = UsedSpace.indexBytes(folder.resolve("kb/tdb2"));
                base.change(List.of(quad(i)), List.of(quad(i - 100)));
                base.published();
                long after = UsedSpace.indexBytes(folder.resolve("kb/tdb2"));
                grown += Math.max(0, after - before);
                most = Math.max(most, after);
            }
            assertThat(grown).isGreaterThan(6 << 20);
            assertThat(most).isLessThan(5 << 20);
        }
        // As a crash between the two steps of a replacement leaves it.
        Files.move(folder.resolve("kb/tdb2"), folder.resolve("kb/replaced"));
        try (KnowledgeBase base = open("disk")) {
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads(120, 220));
            assertThat(base.size()).isEqualTo(100);
            assertThat(base.unpublished()).isFalse();
        }
    }

    @Test
    void aFileThatIsMissingOrCutShortIsNamedAndNothingIsWrittenOverIt() throws IOException {
        try (KnowledgeBase base = open("disk")) {
            base.add(quads(0, 50));
        }
        for (String name : List.of("SPO.bpt", "GSPO.dat", "nodes.idn", "nodes-data.obj", "nodes-data.bdf")) {
            Path file = folder.resolve("kb/tdb2").resolve(name);
            Path whole = Files.move(file, folder.resolve("whole"));
            try (KnowledgeBase base = open("disk")) {
                assertThatThrownBy(base::size).hasMessageContaining(name + " is missing");
                Files.write(file, new byte[10]);
                assertThatThrownBy(() -> base.add(quads(50, 60))).hasMessageContaining(name + " is cut short");
                Files.move(whole, file, StandardCopyOption.REPLACE_EXISTING);
                assertThat(all(base)).hasSize(50);
            }
        }
    }

    @Test
    void aTemporaryFolderGoesOnClose() {
        BaseFolder temporary = BaseFolder.temporary();
        Path made = temporary.draft().getParent();
        new DiskBase(temporary).close();
        assertThat(made).doesNotExist();
    }

    @Test
    void aFolderThatCannotBeMadeIsNamed() throws IOException {
        Files.writeString(folder.resolve("kb"), "a file is in the way");
        try (KnowledgeBase base = open("disk")) {
            assertThatThrownBy(() -> base.add(quads(0, 1)))
                    .isInstanceOf(KithException.class)
                    .hasMessageContaining(folder.toString());
        }
    }

    @Test
    void theHeapBaseKeepsTheOrderOfALinkedSetGroupedBySubject() {
        Random random = new Random(1);
        Set<Quad> model = new LinkedHashSet<>();
        try (KnowledgeBase base = open("memory")) {
            for (int round = 0; round < 30; round++) {
                List<Quad> added = random.ints(900, 0, 2500)
                        .mapToObj(KnowledgeBaseTest::quad)
                        .toList();
                List<Quad> removed = random.ints(900, 0, 2500)
                        .mapToObj(KnowledgeBaseTest::quad)
                        .toList();
                BitSet fresh = new BitSet();
                for (int i = 0; i < added.size(); i++) {
                    fresh.set(i, model.add(added.get(i)));
                }
                List<Quad> gone = removed.stream().filter(model::remove).toList();
                assertThat(base.change(added, removed)).isEqualTo(fresh);
                assertThat(withdrawn(base)).isEqualTo(gone);
                assertThat(base.size()).isEqualTo(model.size());
                assertThat(all(base))
                        .isEqualTo(List.copyOf(
                                Multimaps.index(model, quad -> List.of(quad.getGraph(), quad.getSubject()))
                                        .values()));
                base.published();
            }
        }
    }

    @Test
    void aDatabaseWhoseEveryIndexWasFilledIsReadAndChanged() {
        BaseFolder old = BaseFolder.kept(folder.resolve("kb"));
        Path draft = old.draft();
        DatasetGraphTDB database = Databases.acquire(draft);
        try {
            database.executeWrite(() -> {
                quads(0, 60).forEach(database::add);
                new QuadTables(database).note(60, false);
            });
        } finally {
            Databases.release(draft);
        }
        old.adopt(draft);
        try (KnowledgeBase base = open("disk")) {
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads(0, 60));
            assertThat(base.change(quads(50, 70), quads(0, 10)).cardinality()).isEqualTo(10);
            base.published();
            assertThat(base.add(quads(5, 15)).cardinality()).isEqualTo(5);
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads(5, 70));
        }
    }

    @Test
    void anInterruptNeitherStopsAFolderSyncNorIsLost() throws IOException {
        Thread.currentThread().interrupt();
        try {
            Disks.syncFolder(folder);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void termsLongerThanTheBuffersSurviveReopening() {
        List<Quad> quads = IntStream.of(1, 4095, 4096, 70_000, 2, 200_000)
                .mapToObj(length -> Quad.create(P, P, P, NodeFactory.createLiteralString("é".repeat(length))))
                .toList();
        try (KnowledgeBase base = open("disk")) {
            base.add(quads.subList(0, 3));
            base.add(quads);
        }
        try (KnowledgeBase base = open("disk")) {
            assertThat(all(base)).containsExactlyInAnyOrderElementsOf(quads);
        }
    }

    private int openFiles() {
        int count = 0;
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                count += descriptor.getCanonicalFile().toPath().startsWith(folder) ? 1 : 0;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return count;
    }

    private static List<Quad> all(KnowledgeBase base) {
        List<Quad> all = new ArrayList<>();
        base.read(quads -> quads.forEachRemaining(all::add));
        return all;
    }

    private static List<Quad> quads(int from, int to) {
        return IntStream.range(from, to).mapToObj(KnowledgeBaseTest::quad).toList();
    }

    private static Quad quad(int i) {
        Node graph = i % 3 == 0 ? Quad.defaultGraphIRI : NodeFactory.createURI("urn:x:g" + i % 3);
        return Quad.create(
                graph, NodeFactory.createURI("urn:x:s" + i % 7), P, NodeFactory.createLiteralString("v" + i));
    }
}
