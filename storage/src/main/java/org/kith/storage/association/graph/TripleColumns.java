package org.kith.storage.association.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A growing list of triples, by the numbers of their terms. */
final class TripleColumns implements PackedTriples.Sink {
    final IntArrayList subjects = new IntArrayList();
    final IntArrayList predicates = new IntArrayList();
    final IntArrayList objects = new IntArrayList();

    @Override
    public void accept(int subject, int predicate, int object) {
        subjects.add(subject);
        predicates.add(predicate);
        objects.add(object);
    }

    int size() {
        return subjects.size();
    }

    void give(int row, PackedTriples.Sink sink) {
        sink.accept(subjects.getInt(row), predicates.getInt(row), objects.getInt(row));
    }

    Adjacency adjacency(int terms) {
        return new Adjacency(terms, subjects.toIntArray(), objects.toIntArray());
    }
}
