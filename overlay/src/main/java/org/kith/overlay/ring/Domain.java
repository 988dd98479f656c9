package org.kith.overlay.ring;

/** A cluster of nodes and of the data that belongs together, named by an IRI such as {@code http://xmlns.com}. */
public record Domain(String iri) implements Comparable<Domain> {
    public long hash() {
        return Ring.hash(iri);
    }

    @Override
    public int compareTo(Domain other) {
        return iri.compareTo(other.iri);
    }

    @Override
    public String toString() {
        return iri;
    }
}
