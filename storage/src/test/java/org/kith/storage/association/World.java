package org.kith.storage.association;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimap;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.storage.Peers;
import org.kith.storage.RdfPeer;
import org.kith.storage.Sharing;

/** A random graph cut over random peers, with parallel edges, loops, blank nodes, aliases, and triples that two say. */
final class World implements AutoCloseable {
    private static final List<Node> PREDICATES = List.of(iri("p0"), iri("p1"), iri("p2"), iri("p3"));
    private static final List<Node> CLASSES = List.of(iri("C0"), iri("C1"), iri("C2"));

    final Peers peers;
    final Random random;
    final Map<RdfPeer, Set<Triple>> held = new LinkedHashMap<>();
    private final List<Node> entities = new ArrayList<>();
    private final Map<RdfPeer, Sharing> sharing = new HashMap<>();

    /** One edge in so many is an owl:sameAs. */
    private final int edgesPerAlias;

    World(long seed) {
        this(seed, 12);
    }

    /** Has long chains of aliases, most of whose names have a class. In every third, owl:sameAs has a parent. */
    static World denseInAliases(long seed) {
        var world = new World(seed, 3 + (int) (seed % 2));
        world.add(
                world.peers.any(),
                world.entities.stream()
                        .filter(entity -> world.random.nextInt(3) > 0)
                        .map(entity -> Triple.create(entity, RDF.Nodes.type, world.any(CLASSES)))
                        .toList());
        if (seed % 3 == 0) {
            world.add(
                    world.peers.any(),
                    List.of(Triple.create(OWL.sameAs.asNode(), RDFS.Nodes.subPropertyOf, iri("p3"))));
        }
        return world;
    }

    private World(long seed, int edgesPerAlias) {
        this.edgesPerAlias = edgesPerAlias;
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        peers = new Peers(seed)
                .add(
                        1 + random.nextInt(5),
                        IntStream.rangeClosed(0, random.nextInt(4))
                                .mapToObj(i -> "http://d" + i + ".example")
                                .toArray(String[]::new));
        peers.list().forEach(peer -> sharing.put(peer, any(List.of(Sharing.values()))));
        for (int i = 8 + random.nextInt(24); i > 0; i--) {
            entities.add(i % 7 == 0 ? NodeFactory.createBlankNode("b" + i) : iri("e" + i));
        }
        add(
                peers.any(),
                List.of(
                        Triple.create(iri("C1"), RDFS.Nodes.subClassOf, iri("C0")),
                        Triple.create(iri("p1"), RDFS.Nodes.subPropertyOf, iri("p0"))));
        grow(entities.size() * (14 + random.nextInt(16)) / 10);
    }

    static Node iri(String name) {
        return NodeFactory.createURI("http://x.example/" + name);
    }

    /** Most edges join near entities, and go to the peer of their region, so that there are inner entities as well as borders. */
    void grow(int edges) {
        Multimap<RdfPeer, Triple> dealt = LinkedHashMultimap.create();
        for (int i = 0; i < edges; i++) {
            int at = random.nextInt(entities.size());
            Node subject = entities.get(at);
            Node object =
                    random.nextInt(5) == 0 ? any(entities) : entities.get((at + random.nextInt(4)) % entities.size());
            Triple edge = Triple.create(
                    subject, random.nextInt(edgesPerAlias) == 0 ? OWL.sameAs.asNode() : any(PREDICATES), object);
            dealt.put(
                    random.nextInt(6) == 0
                            ? peers.any()
                            : peers.list().get(at * peers.list().size() / entities.size()),
                    edge);
            switch (random.nextInt(10)) {
                case 0 -> dealt.put(peers.any(), edge);
                case 1, 2 -> dealt.put(peers.any(), Triple.create(subject, RDF.Nodes.type, any(CLASSES)));
                case 3 ->
                    dealt.put(
                            peers.any(),
                            Triple.create(subject, any(PREDICATES), NodeFactory.createLiteralString("text")));
                default -> {}
            }
        }
        dealt.asMap().forEach(this::add);
    }

    void add(RdfPeer peer, Collection<Triple> triples) {
        List<Quad> quads = triples.stream()
                .map(triple -> Quad.create(
                        random.nextInt(8) == 0 && hasBlank(triple) ? iri("graph") : Quad.defaultGraphIRI, triple))
                .toList();
        peer.load(Peers.part(quads), sharing.get(peer), new Meter(), count -> {});
        held.computeIfAbsent(peer, unseen -> new LinkedHashSet<>()).addAll(triples);
    }

    private static boolean hasBlank(Triple triple) {
        return triple.getSubject().isBlank() || triple.getObject().isBlank();
    }

    /** An update that deletes, an unload, or more edges. */
    void change() {
        RdfPeer peer = any(List.copyOf(held.keySet()));
        switch (random.nextInt(4)) {
            case 0 -> {
                peer.unload(Progress.NONE);
                held.get(peer).clear();
            }
            case 1 -> {
                List<Triple> gone = held.get(peer).stream()
                        .filter(triple -> !hasBlank(triple) && random.nextBoolean())
                        .toList();
                Peers.update(
                        peer,
                        gone.stream().map(NodeFmtLib::strNT).collect(Collectors.joining("\n", "DELETE DATA {", "}")));
                gone.forEach(held.get(peer)::remove);
            }
            default -> grow(1 + random.nextInt(4));
        }
    }

    Set<Triple> triples() {
        return held.values().stream().flatMap(Set::stream).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The names of the peers that say a triple. */
    List<String> sayers(Triple triple) {
        return Maps.filterValues(held, own -> own.contains(triple)).keySet().stream()
                .map(peer -> peer.node().identity().name())
                .sorted()
                .toList();
    }

    /** Between two entities that are still mentioned. Half of the questions have options. */
    Optional<PathQuery> question() {
        return question((query, terms) -> {
            if (random.nextBoolean()) {
                query.directed(random.nextInt(5) == 0)
                        .shortest(random.nextInt(5) == 0)
                        .sameAs(random.nextBoolean())
                        .via(random.nextInt(3) == 0 ? List.of(any(terms)) : List.of())
                        .avoid(random.nextInt(3) == 0 ? List.of(any(terms)) : List.of())
                        .mostDegree(random.nextInt(4) == 0 ? 3 + random.nextInt(4) : Integer.MAX_VALUE);
            }
        });
    }

    /** Merges aliases, and mostly has several other options too. It is short, so that the frontiers meet at k. */
    Optional<PathQuery> questionOverAliases() {
        return question((query, terms) -> query.k(1 + random.nextInt(5))
                .sameAs(true)
                .directed(random.nextInt(5) == 0)
                .shortest(random.nextInt(5) == 0)
                .via(some(terms, random.nextInt(5) / 2))
                .avoid(some(terms, random.nextInt(3)))
                .mostDegree(random.nextBoolean() ? 3 + random.nextInt(5) : Integer.MAX_VALUE));
    }

    private List<Node> some(List<Node> terms, int count) {
        return Stream.generate(() -> any(terms)).limit(count).toList();
    }

    /** @param options sets them on a query, given the terms that it may pass or avoid */
    private Optional<PathQuery> question(BiConsumer<PathQuery, List<Node>> options) {
        Set<Node> known = triples().stream()
                .flatMap(triple -> Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject()))
                .collect(Collectors.toSet());
        List<Node> ends =
                new ArrayList<>(entities.stream().filter(known::contains).toList());
        if (ends.size() < 2) {
            return Optional.empty();
        }
        Collections.shuffle(ends, random);
        var query = new PathQuery(ends.get(0), ends.get(1))
                .k(1 + Math.max(random.nextInt(7), random.nextInt(7)))
                .radius(1 + random.nextInt(3));
        options.accept(
                query,
                Stream.of(PREDICATES, CLASSES, List.of(any(ends)))
                        .flatMap(List::stream)
                        .filter(known::contains)
                        .toList());
        return Optional.of(query);
    }

    <T> T any(List<T> list) {
        return list.get(random.nextInt(list.size()));
    }

    static List<List<Triple>> triples(PathSet paths) {
        return Streams.stream(paths.list())
                .map(path ->
                        path.steps().stream().map(step -> step.edge().triple()).toList())
                .toList();
    }

    @Override
    public void close() {
        peers.close();
    }
}
