package org.kith.storage.association.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;

class CommunitiesTest {
    private static Node entity(int clique, int member) {
        return NodeFactory.createURI("x:" + member + "-" + clique);
    }

    @Test
    void cliquesInARingGetAPartEach() {
        List<Quad> quads = new ArrayList<>();
        Node link = NodeFactory.createURI("x:link");
        for (int clique = 0; clique < 8; clique++) {
            quads.add(Quad.create(Quad.defaultGraphIRI, entity(clique, 0), link, entity((clique + 1) % 8, 1)));
            for (int pair = 0; pair < 36; pair++) {
                quads.add(Quad.create(Quad.defaultGraphIRI, entity(clique, pair / 6), link, entity(clique, pair % 6)));
            }
        }
        Communities cut = new Communities(quads, 8);
        Set<Integer> parts = new HashSet<>();
        for (int clique = 0; clique < 8; clique++) {
            parts.add(cut.partOf(entity(clique, 0)));
            for (int member = 1; member < 6; member++) {
                assertThat(cut.partOf(entity(clique, member))).isEqualTo(cut.partOf(entity(clique, 0)));
            }
        }
        assertThat(parts).hasSize(8);
    }
}
