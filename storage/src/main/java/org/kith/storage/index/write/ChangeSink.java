package org.kith.storage.index.write;

import java.util.Iterator;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;

/** Where the changes of one knowledge base go. Calls block, and repeating one does no harm. */
@Internal
public interface ChangeSink {
    /**
     * Makes quads known.
     *
     * @param quads with those of one subject adjacent
     * @param wanted which of them, by number, are new
     * @param done told how many more quads are in
     */
    void publish(Iterator<Quad> quads, LongPredicate wanted, Meter meter, IntConsumer done);

    /**
     * Takes back quads that the knowledge base no longer has.
     *
     * @param stays whether it still has anything in a named graph
     */
    void withdraw(Iterator<Quad> quads, Predicate<Node> stays, Meter meter);

    /** For a knowledge base that is about to be emptied, and has held no quads but these. */
    void withdrawAll(Iterator<Quad> quads, Meter meter, IntConsumer done);
}
