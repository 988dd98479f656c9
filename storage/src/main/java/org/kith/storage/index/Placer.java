package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterators;
import com.google.common.collect.Multiset;
import com.google.common.collect.PeekingIterator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.write.Batch;

/** Applies a domain rule to one knowledge base's quads. What it knows of them steers placement, and never an answer. */
interface Placer {
    /** The domain of each of the quads, which have one subject. */
    List<Domain> place(List<Quad> ofOneSubject);

    /** The knowledge base has gained these. */
    default void learn(Iterable<Quad> quads) {}

    /** The knowledge base has lost this. */
    default void forget(Quad quad) {}

    /** Runs of quads with one subject. A run too long for one batch is cut, and its pieces are placed apart. */
    static Iterator<List<Quad>> bySubject(Iterator<Quad> quads) {
        PeekingIterator<Quad> rest = Iterators.peekingIterator(quads);
        return new AbstractIterator<>() {
            @Override
            protected @Nullable List<Quad> computeNext() {
                if (!rest.hasNext()) {
                    return endOfData();
                }
                List<Quad> run = new ArrayList<>();
                Node subject = requireNonNull(rest.peek()).getSubject();
                while (rest.hasNext()
                        && run.size() < Batch.QUADS
                        && requireNonNull(rest.peek()).getSubject().equals(subject)) {
                    run.add(rest.next());
                }
                return run;
            }
        };
    }

    default Multiset<Domain> weigh(Iterable<Quad> quads) {
        Multiset<Domain> weights = HashMultiset.create();
        bySubject(quads.iterator()).forEachRemaining(subject -> weights.addAll(place(subject)));
        return weights;
    }
}
