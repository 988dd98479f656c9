package org.kith.testbed.workload;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.Sharing;
import org.kith.storage.read.Documents;
import org.kith.testbed.Testbed;
import org.kith.testbed.topology.Edge;
import org.kith.testbed.topology.Model;

/**
 * The zone paper's synthetic knowledge bases (section 5.1 and Table 5). The paper does not say how many mappings two
 * neighbours have; here they have one.
 *
 * @param percentDisplaced so many of the triples lie with a neighbour instead, which widens the borders and leaves the
 *     merged graph as it is
 */
public record SyntheticCorpus(Shape shape, int percentDisplaced) implements Corpus {
    /** How the knowledge bases are linked. */
    public enum Shape {
        WAXMAN,
        BARABASI_ALBERT;

        @Override
        public String toString() {
            return this == WAXMAN ? "Waxman" : "Barabási-Albert";
        }
    }

    private static final int FEWEST_ENTITIES = 3;
    private static final int MOST_ENTITIES = 25;
    private static final int MOST_LINKS = 10;
    private static final int ONTOLOGIES = 16;

    /** Each ontology has a property for each pair of its classes, as domain and range. */
    private static final int CLASSES = 3;

    private static final int LINKS_OF_A_NEW_PEER = 2;
    private static final double WAXMAN_BETA = 0.2;

    @Override
    public void loadInto(Testbed testbed, RandomGenerator random, Progress progress) {
        List<Set<Quad>> bases = generate(testbed.members().size(), random);
        for (int i = 0; i < bases.size(); i++) {
            try (Documents quads = Documents.of(bases.get(i).iterator(), 1, List.of(), Map.of())) {
                testbed.members().get(i).peer().load(quads.whole(), Sharing.KEEP_LOCAL, new Meter(), count -> {});
            }
            progress.update("loading", i + 1, bases.size());
        }
    }

    List<Set<Quad>> generate(int count, RandomGenerator random) {
        Model model = shape == Shape.WAXMAN
                ? new Model.Waxman(count, LINKS_OF_A_NEW_PEER, WAXMAN_BETA)
                : new Model.BarabasiAlbert(count, LINKS_OF_A_NEW_PEER);
        List<Edge> links = model.generate(random.nextLong()).edges();
        int[] sizes = IntStream.range(0, count)
                .map(base -> FEWEST_ENTITIES + zipf(MOST_ENTITIES - FEWEST_ENTITIES + 1, random))
                .toArray();
        List<Set<Quad>> bases = IntStream.range(0, count)
                .mapToObj(base -> own(base, sizes[base], random))
                .toList();
        ListMultimap<Integer, Integer> neighbours = ArrayListMultimap.create();
        for (Edge link : links) {
            bases.get(link.from())
                    .add(quad(
                            entity(link.from(), random.nextInt(sizes[link.from()])),
                            RDFS.Nodes.seeAlso,
                            entity(link.to(), random.nextInt(sizes[link.to()]))));
            neighbours.put(link.from(), link.to());
            neighbours.put(link.to(), link.from());
        }
        // Its own source, so that all later draws are the same whatever is displaced.
        RandomGenerator displacing = new SplittableRandom(random.nextLong());
        List<Set<Quad>> placed =
                Stream.<Set<Quad>>generate(LinkedHashSet::new).limit(count).toList();
        for (int base = 0; base < count; base++) {
            List<Integer> near = neighbours.get(base);
            for (Quad quad : bases.get(base)) {
                int elsewhere = near.get(displacing.nextInt(near.size()));
                placed.get(displacing.nextInt(100) < percentDisplaced ? elsewhere : base)
                        .add(quad);
            }
        }
        return placed;
    }

    private static Set<Quad> own(int base, int entities, RandomGenerator random) {
        String ontology = "http://o" + zipf(ONTOLOGIES, random) + ".example/";
        Set<Quad> quads = new LinkedHashSet<>();
        for (int subject = 0; subject < entities; subject++) {
            quads.add(quad(
                    entity(base, subject), RDF.Nodes.type, NodeFactory.createURI(ontology + "C" + subject % CLASSES)));
            for (int link = random.nextInt(MOST_LINKS); link >= 0; link--) {
                int object = (subject + random.nextInt(1, entities)) % entities;
                quads.add(quad(
                        entity(base, subject),
                        NodeFactory.createURI(ontology + "p" + subject % CLASSES + object % CLASSES),
                        entity(base, object)));
            }
        }
        return quads;
    }

    /** From 0 up to a bound, with a likelihood of one over the rank. */
    private static int zipf(int bound, RandomGenerator random) {
        while (true) {
            int rank = random.nextInt(bound);
            if (random.nextInt(rank + 1) == 0) {
                return rank;
            }
        }
    }

    private static Node entity(int base, int number) {
        return NodeFactory.createURI("http://kb" + base + ".example/e" + number);
    }

    private static Quad quad(Node subject, Node predicate, Node object) {
        return Quad.create(Quad.defaultGraphIRI, subject, predicate, object);
    }

    @Override
    public String description() {
        return "Each node has 3 to 25 entities, by Zipf's law, with 1 to 10 links each under one of 16 ontologies. Nodes that a"
                + " generated topology links share one entity through a mapping.";
    }
}
