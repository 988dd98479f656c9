package org.kith.storage.index;

import com.google.common.collect.Multiset;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.term.Terms;

/**
 * An overlay's domain rule: in which domain a triple is stored, and in which a term's references are. All nodes of an
 * overlay must have equal ones. Stored data depends on each rule's homes and keys, so those can never change.
 */
public abstract sealed class Placement permits PlacementByName, PlacementByOntology {
    private final String text;

    Placement(String text) {
        this.text = text;
    }

    /** A domain is a scheme and a host (small-world paper, section 4.1). */
    public static Placement host() {
        return PlacementByName.HOST;
    }

    /** The same with the path, so that two vocabularies of one host are two domains. */
    public static Placement namespace() {
        return PlacementByName.NAMESPACE;
    }

    /**
     * The leaf classes of an upper ontology are the domains (two-tier paper, section 2).
     *
     * @throws KithException if it has no class
     */
    public static Placement ontology(Iterable<Quad> upper) {
        Ontology ontology = new Ontology();
        upper.forEach(quad -> ontology.learn(quad.asTriple()));
        return new PlacementByOntology(ontology);
    }

    /** The rule that gave this {@link #text}. */
    @Internal
    public static Placement parse(String text) {
        if (text.startsWith(PlacementByOntology.HEADING)) {
            return new PlacementByOntology(Ontology.parse(text.substring(PlacementByOntology.HEADING.length())));
        }
        return Stream.of(host(), namespace())
                .filter(rule -> rule.text.equals(text))
                .findAny()
                .orElseThrow(() -> new KithException("the domain rule '" + text + "' is from a newer Kith"));
    }

    /**
     * The rule for a data folder: the one that it has, else the one that is given, else {@link #host}.
     *
     * @throws KithException if the two differ, since the folder's data would be out of reach
     */
    @Internal
    public static Placement of(Path folder, @Nullable Placement stored, @Nullable Placement given) {
        if (stored != null && given != null && !stored.equals(given)) {
            throw new KithException("--domain-rule " + given + ": " + folder + " was made with the rule " + stored
                    + "; give that, or name another --data folder");
        }
        return stored != null ? stored : Objects.requireNonNullElse(given, host());
    }

    /** All that the rule depends on, for storing. It is the same for any syntax, order and comments of an ontology. */
    @Internal
    public final String text() {
        return text;
    }

    /**
     * The domain that a user means by an IRI.
     *
     * @throws KithException if the rule has none such
     */
    public abstract Domain domain(String iri);

    /** The domains that a user means by an IRI: several for a class with subclasses. */
    public List<Domain> domainsUnder(String iri) {
        return List.of(domain(iri));
    }

    /** The domains that the rule fixes beforehand, in alphabetical order. Empty where the data names them. */
    public List<Domain> clusters() {
        return List.of();
    }

    /** The term's own domain, which keeps its references. */
    public final Domain home(Node term) {
        return home(term, Keys.position(Terms.encode(term)));
    }

    @Internal
    public abstract Domain home(Node term, long position);

    /** The key of the term's references. */
    public final Id key(Node term) {
        long position = Keys.position(Terms.encode(term));
        return new Id(home(term, position).hash(), position);
    }

    /** How many of one knowledge base's quads each domain would get. A subject's quads must be adjacent. */
    @Internal
    public abstract Multiset<Domain> weigh(Iterable<Quad> quads);

    /** Of equal ones, the first in alphabetical order comes first. A node's major domain is the first for its data. */
    @Internal
    public static List<Domain> largestFirst(Multiset<Domain> weights) {
        return weights.elementSet().stream()
                .sorted(Comparator.<Domain>comparingInt(weights::count)
                        .reversed()
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    /** For a node in this domain, whose knowledge base can be read so. */
    abstract Placer placer(Domain own, Consumer<Consumer<Iterator<Quad>>> base);

    /** Whether subjects' and objects' entries lie under the key of a pair: the term with the predicate. */
    @Internal
    public boolean pairs() {
        return false;
    }

    /** The few domains in which all of a pattern's matches must be, if the rule alone tells. Otherwise none. */
    @Internal
    public List<Domain> mapped(Triple pattern) {
        return List.of();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Placement rule && text.equals(rule.text);
    }

    @Override
    public final int hashCode() {
        return text.hashCode();
    }

    /** Short, and different for rules that differ. */
    @Override
    public String toString() {
        return text;
    }
}
