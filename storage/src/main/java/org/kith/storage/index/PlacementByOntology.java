package org.kith.storage.index;

import com.google.common.base.Joiner;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Ring;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.term.Terms;

/**
 * The two-tier paper's rule. Each triple is placed by itself, in one of the clusters that it maps to: the publisher's
 * major cluster if that is among them, and otherwise a minor one, where the publisher so registers it.
 */
final class PlacementByOntology extends Placement {
    static final String HEADING = "ontology\n";

    /** To ask more clusters than this would cost more than to read the references first. */
    private static final int FEW = 3;

    private static final int MOST_LISTED = 12;

    private final Clusters clusters;

    /** Uses the ontology as parsed from its own text, so that a data folder or another node gets the same rule. */
    PlacementByOntology(Ontology upper) {
        super(HEADING + upper.text());
        clusters = new Clusters(Ontology.parse(text().substring(HEADING.length())));
    }

    @Override
    public List<Domain> clusters() {
        return clusters.leaves();
    }

    @Override
    public Domain domain(String iri) {
        if (!clusters().contains(new Domain(iri))) {
            throw noCluster(iri + " is no leaf class");
        }
        return new Domain(iri);
    }

    @Override
    public List<Domain> domainsUnder(String iri) {
        List<Domain> under = clusters.under(NodeFactory.createURI(iri));
        if (under.isEmpty()) {
            throw noCluster(iri + " is no class");
        }
        return under;
    }

    private KithException noCluster(String fault) {
        return new KithException("--domain " + fault + " of the upper ontology, whose clusters are "
                + Joiner.on(", ").join(Iterables.limit(clusters(), MOST_LISTED))
                + (clusters().size() > MOST_LISTED ? " and " + (clusters().size() - MOST_LISTED) + " more" : ""));
    }

    /** Only its publishers know a term's classes, so its hash picks the cluster that keeps its references. */
    @Override
    public Domain home(Node term, long position) {
        return clusters().get(Math.floorMod(position, clusters().size()));
    }

    @Override
    public boolean pairs() {
        return true;
    }

    @Override
    public List<Domain> mapped(Triple pattern) {
        BitSet mapped = clusters.of(pattern);
        return pattern.getPredicate().isConcrete() && mapped.cardinality() <= FEW ? clusters.named(mapped) : List.of();
    }

    /** The major cluster is the one that most triples map to. They are then placed as by a node in that one. */
    @Override
    public Multiset<Domain> weigh(Iterable<Quad> quads) {
        Ontology lower = new Ontology();
        quads.forEach(quad -> lower.learn(quad.asTriple()));
        Multiset<Domain> votes = HashMultiset.create();
        quads.forEach(quad -> votes.addAll(clusters.named(clusters.of(quad.asTriple(), lower))));
        return votes.isEmpty()
                ? votes
                : placer(largestFirst(votes).get(0), reader -> reader.accept(quads.iterator()))
                        .weigh(quads);
    }

    @Override
    Placer placer(Domain own, Consumer<Consumer<Iterator<Quad>>> base) {
        return new Merged(clusters().indexOf(own), base);
    }

    /** The upper ontology merged with a knowledge base, which holds its node's lower ontologies and its terms' types. */
    private final class Merged implements Placer {
        private final int major;
        private final Consumer<Consumer<Iterator<Quad>>> base;

        /** Null until it is needed, and after an axiom has gone. */
        private @Nullable Ontology lower;

        Merged(int major, Consumer<Consumer<Iterator<Quad>>> base) {
            this.major = major;
            this.base = base;
        }

        @Override
        public List<Domain> place(List<Quad> ofOneSubject) {
            Ontology known = lower();
            long subject = Keys.position(Terms.encode(ofOneSubject.get(0).getSubject()));
            return ofOneSubject.stream()
                    .map(quad -> choose(clusters.of(quad.asTriple(), known), subject))
                    .toList();
        }

        private Domain choose(BitSet mapped, long subject) {
            return major >= 0 && mapped.get(major)
                    ? clusters().get(major)
                    : clusters.named(mapped).get(Math.floorMod(subject, mapped.cardinality()));
        }

        private Ontology lower() {
            if (lower == null) {
                Ontology read = new Ontology();
                base.accept(quads -> quads.forEachRemaining(quad -> read.learn(quad.asTriple())));
                lower = read;
            }
            return lower;
        }

        @Override
        public void learn(Iterable<Quad> quads) {
            Ontology known = lower;
            if (known != null) {
                quads.forEach(quad -> known.learn(quad.asTriple()));
            }
        }

        @Override
        public void forget(Quad quad) {
            if (Ontology.isAxiom(quad.asTriple())) {
                lower = null;
            }
        }
    }

    @Override
    public String toString() {
        return "ontology (" + clusters().size() + " clusters, fingerprint " + Ring.hex(Ring.hash(text())) + ")";
    }
}
