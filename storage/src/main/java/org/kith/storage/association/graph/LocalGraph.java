package org.kith.storage.association.graph;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.Quad;

/**
 * What searches need of one knowledge base, on the heap: its edges, and its types, schema and labels. All graphs of the
 * knowledge base count as one. Immutable.
 */
public final class LocalGraph {
    private final TermTable terms = new TermTable();
    private final TripleColumns edges = new TripleColumns();
    private final BitSet aliases = new BitSet();
    private final TripleColumns facts = new TripleColumns();
    private final List<TripleKind> kindsOfFacts = new ArrayList<>();
    private final Adjacency graph;
    private final Adjacency factsByTerm;
    private final boolean empty;

    public LocalGraph(Iterator<Quad> quads) {
        empty = !quads.hasNext();
        quads.forEachRemaining(quad -> {
            TripleKind kind = TripleKind.of(quad.getPredicate(), quad.getObject());
            if (kind.isEdge()) {
                aliases.set(edges.size(), kind == TripleKind.SAME_AS);
                add(quad, edges);
            } else if (kind != TripleKind.NONE) {
                kindsOfFacts.add(kind);
                add(quad, facts);
            }
        });
        graph = edges.adjacency(terms.size());
        factsByTerm = facts.adjacency(terms.size());
    }

    private void add(Quad quad, TripleColumns to) {
        to.accept(terms.number(quad.getSubject()), terms.number(quad.getPredicate()), terms.number(quad.getObject()));
    }

    /** Whether the knowledge base has no quad at all. */
    public boolean isEmpty() {
        return empty;
    }

    /** How many triples it holds. */
    public int size() {
        return edges.size() + facts.size();
    }

    /** Not to be added to. */
    public TermTable terms() {
        return terms;
    }

    /** Its nodes are the numbers of the terms. */
    public Adjacency adjacency() {
        return graph;
    }

    /** The terms that have edges. */
    public int[] entities() {
        return IntStream.range(0, terms.size())
                .filter(term -> graph.degree(term) > 0)
                .toArray();
    }

    public boolean hasAliases() {
        return !aliases.isEmpty();
    }

    /** An edge's length, which is nothing for one whose ends are merged. */
    public int length(int edge, boolean sameAs) {
        return sameAs && aliases.get(edge) ? 0 : 1;
    }

    public Distances distances(boolean sameAs, int limit) {
        return new Distances(graph, sameAs ? arc -> length(graph.edge(arc), true) : arc -> 1, limit);
    }

    /** The edges that lie on a walk of at most k edges, given how far their ends are from its start and its end. */
    public PackedTriples between(Distances start, Distances end, boolean sameAs, int k) {
        BitSet chosen = new BitSet();
        start.reached().forEach(node -> {
            for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                if (start.to(node) + length(graph.edge(arc), sameAs) + end.to(graph.head(arc)) <= k) {
                    chosen.set(graph.edge(arc));
                }
            }
        });
        return pack(chosen);
    }

    public PackedTriples pack(BitSet chosenEdges) {
        var packer = new PackedTriples.Packer(terms);
        chosenEdges.stream().forEach(edge -> edges.give(edge, packer));
        return packer.pack();
    }

    /** The edges at some entities whose other ends pass a filter, or only the aliases among them. */
    public PackedTriples edgesAt(long[] entities, boolean onlyAliases, FingerprintFilter others) {
        BitSet chosen = new BitSet();
        IntConsumer choose = node -> {
            for (int arc = graph.first(node); arc < graph.end(node); arc++) {
                if ((!onlyAliases || aliases.get(graph.edge(arc)))
                        && others.passes(terms.fingerprint(graph.head(arc)))) {
                    chosen.set(graph.edge(arc));
                }
            }
        };
        for (long entity : entities) {
            terms.withFingerprint(entity, choose);
        }
        return pack(chosen);
    }

    /** The triples of a kind that is no edge, about some subjects. */
    public PackedTriples factsOf(long[] subjects, TripleKind kind) {
        var packer = new PackedTriples.Packer(terms);
        for (long subject : subjects) {
            terms.withFingerprint(subject, term -> {
                for (int arc = factsByTerm.first(term); arc < factsByTerm.end(term); arc++) {
                    if (factsByTerm.isForward(arc) && kindsOfFacts.get(factsByTerm.edge(arc)) == kind) {
                        facts.give(factsByTerm.edge(arc), packer);
                    }
                }
            });
        }
        return packer.pack();
    }

    /** All triples of a kind that is no edge. */
    public PackedTriples facts(TripleKind kind) {
        var packer = new PackedTriples.Packer(terms);
        forEach(kind, packer);
        return packer.pack();
    }

    /** Gives the triples of a kind that is no edge. */
    public void forEach(TripleKind kind, PackedTriples.Sink sink) {
        IntStream.range(0, facts.size())
                .filter(row -> kindsOfFacts.get(row) == kind)
                .forEach(row -> facts.give(row, sink));
    }

    /** The sorted fingerprints of the predicates and classes that it uses, and of the parents that it declares. */
    public long[] vocabulary() {
        LongSet fingerprints = new LongOpenHashSet();
        edges.predicates.forEach(predicate -> fingerprints.add(terms.fingerprint(predicate)));
        PackedTriples.Sink objects = (subject, predicate, object) -> fingerprints.add(terms.fingerprint(object));
        forEach(TripleKind.TYPE, objects);
        forEach(TripleKind.PARENT, objects);
        return fingerprints.longStream().sorted().toArray();
    }
}
