package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Settings;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.state.Identity;
import org.kith.overlay.transport.SimNetwork;
import org.kith.storage.index.Placement;
import org.kith.storage.kb.KnowledgeBase;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/** RDF peers on a simulated network whose messages all go through the codec. */
public final class Peers implements AutoCloseable {
    final SimNetwork network;
    final List<RdfPeer> list = new ArrayList<>();
    final Random random;
    private final Placement placement;
    private int made;

    public Peers(long seed) {
        this(seed, Placement.host());
    }

    public Peers(SimNetwork network, long seed) {
        this(network, seed, Placement.host());
    }

    Peers(long seed, Placement placement) {
        this(new SimNetwork((from, to) -> 1_000_000L * (1 + (from + to) % 7), true), seed, placement);
    }

    private Peers(SimNetwork network, long seed, Placement placement) {
        this.network = network;
        this.placement = placement;
        random = new Random(seed);
    }

    /** Adds so many peers to each domain. Hand-overs may still be under way when this returns. */
    public Peers add(int each, String... domains) {
        return add(each, KnowledgeBase::inMemory, domains);
    }

    Peers add(int each, Supplier<KnowledgeBase> bases, String... domains) {
        for (int i = 0; i < each * domains.length; i++) {
            Domain domain = new Domain(domains[i % domains.length]);
            Identity identity = new Identity("n" + made, domain, new Id(domain.hash(), random.nextLong()));
            Settings settings = Settings.of(new Schemes().named(Schemes.DEFAULT));
            OverlayNode node = new OverlayNode(network.open(made++), identity, settings, new Random(random.nextLong()));
            RdfPeer peer = new RdfPeer(node, bases.get(), null, placement);
            CompletableFuture<?> started = list.isEmpty()
                    ? peer.found()
                    : peer.join(List.of(any().node().peer().address()));
            network.await(started);
            list.add(peer);
        }
        return this;
    }

    public List<RdfPeer> list() {
        return list;
    }

    public RdfPeer any() {
        return list.get(random.nextInt(list.size()));
    }

    Domain domainOf(Peer address) {
        return list.stream()
                .map(RdfPeer::node)
                .filter(node -> node.peer().equals(address))
                .findAny()
                .orElseThrow()
                .identity()
                .domain();
    }

    public static Part part(Collection<Quad> quads) {
        List<Quad> sorted = quads.stream()
                .map(quad -> quad.isDefaultGraph() ? Quad.create(Quad.defaultGraphIRI, quad.asTriple()) : quad)
                .distinct()
                .sorted(Comparator.comparing(quad -> quad.getSubject().toString()))
                .toList();
        return new Part() {
            @Override
            public long size() {
                return sorted.size();
            }

            @Override
            public Iterator<Quad> iterator() {
                return sorted.iterator();
            }
        };
    }

    public long load(Collection<Quad> quads) {
        return any().load(part(quads), new Meter(), count -> {});
    }

    long load(String trig) {
        return load(ImmutableList.copyOf(
                RDFParser.fromString(trig, Lang.TRIG).toDatasetGraph().find()));
    }

    Answer<Result> query(String text, Domain... only) {
        return any().query(
                        Sparql.parse(text, PrefixMapping.Standard),
                        new QueryOptions(Set.of(only), false, false, QueryOptions.DEFAULT.timeLimit()));
    }

    public static UpdateReport update(RdfPeer at, String text) {
        return at.update(Sparql.parseUpdate(text, PrefixMapping.Standard), QueryOptions.DEFAULT.timeLimit())
                .value();
    }

    /** Every quad that queries see. */
    Set<Quad> quads() {
        return rows("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }").stream()
                .map(row -> Quad.create(
                        Objects.requireNonNullElse(row.get("g"), Quad.defaultGraphIRI),
                        row.get("s"),
                        row.get("p"),
                        row.get("o")))
                .collect(Collectors.toSet());
    }

    /** Unloads every peer, and returns how many records are left in all shares. */
    long unloadAll() {
        list.forEach(peer -> peer.unload(Progress.NONE));
        return records();
    }

    void settle() {
        for (int round = 0; round < 2; round++) {
            list.forEach(peer -> network.await(peer.share().settle(Presumption.NONE, false)));
        }
    }

    long records() {
        settle();
        return list.stream().mapToLong(RdfPeer::records).sum();
    }

    /** The rows of an answer that must be complete. */
    List<Binding> rows(String text, Domain... only) {
        Answer<Result> answer = query(text, only);
        assertThat(answer.gaps()).isEmpty();
        return ((Result.Rows) answer.value()).rows();
    }

    @Override
    public void close() {
        list.forEach(RdfPeer::close);
        network.close();
    }
}
