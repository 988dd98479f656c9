package org.kith.storage.read.spool;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.kith.storage.read.Part;
import org.kith.storage.term.Terms;

class SpoolTest {
    @Test
    void cutsAreDistinctGroupedAndRepeatableAlsoWhenSpilled() {
        Random random = new Random(1);
        List<Set<Quad>> files = new ArrayList<>();
        try (Spool spool = new Spool(count -> {}, 100_000)) {
            for (int file = 0; file < 5; file++) {
                add(spool, Quad.create(iri(-1), iri(-1), iri(-1), iri(-1)));
                spool.drop();
                files.add(new HashSet<>());
                for (int i = 0; i < 3000; i++) {
                    // Large enough in all to leave the heap, and now and then larger than a read buffer.
                    Node object =
                            NodeFactory.createLiteralString("x".repeat(i % 100 == 0 ? 40_000 : random.nextInt(9)));
                    Quad quad = Quad.create(iri(random.nextInt(2)), iri(random.nextInt(300)), iri(0), object);
                    files.get(file).add(quad);
                    add(spool, quad);
                }
                spool.keep();
            }
            List<Part> byFile = spool.byFile(3);
            assertThat(checked(byFile.get(0))).isEqualTo(Sets.union(files.get(0), files.get(3)));
            assertThat(checked(byFile.get(2))).isEqualTo(files.get(2));
            assertThat(spool.byFile(6).get(5)).isEmpty();

            List<Set<Quad>> bySubject = spool.bySubject(2000).parallelStream()
                    .map(SpoolTest::checked)
                    .toList();
            assertThat(ImmutableSet.copyOf(Iterables.concat(bySubject)))
                    .isEqualTo(ImmutableSet.copyOf(Iterables.concat(files)));
            assertThat(bySubject.stream()
                            .flatMap(part -> part.stream().map(Quad::getSubject).distinct()))
                    .hasSize(300);
            assertThat(bySubject.stream().filter(part -> !part.isEmpty()).count())
                    .isGreaterThan(250);
        }
    }

    private static Set<Quad> checked(Part part) {
        List<Quad> quads = ImmutableList.copyOf(part);
        assertThat(ImmutableList.copyOf(part)).isEqualTo(quads);
        Set<Node> finished = new HashSet<>();
        for (int i = 0; i < quads.size(); i++) {
            Node subject = quads.get(i).getSubject();
            if (i == 0 || !quads.get(i - 1).getSubject().equals(subject)) {
                assertThat(finished.add(subject)).isTrue();
            }
        }
        Set<Quad> distinct = new HashSet<>(quads);
        assertThat(distinct).hasSameSizeAs(quads).hasSize((int) part.size());
        return distinct;
    }

    private static void add(Spool spool, Quad quad) {
        spool.add(
                Terms.encode(quad.getGraph()),
                Terms.encode(quad.getSubject()),
                Terms.encode(quad.getPredicate()),
                Terms.encode(quad.getObject()));
    }

    private static Node iri(int number) {
        return NodeFactory.createURI("urn:x:" + number);
    }
}
