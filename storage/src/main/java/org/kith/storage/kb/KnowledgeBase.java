package org.kith.storage.kb;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;

/**
 * The quads that one peer holds and answers for. Terms come back exactly as they were added, and are compared as
 * terms, never by value. Safe for several threads. An interrupt gives a {@link CancellationException} and changes
 * nothing. Callbacks and iterables run on the caller's thread.
 */
@Internal
public interface KnowledgeBase extends AutoCloseable {
    /** TDB2 in this folder, which is made by the first {@link #add}. Holds descriptors only during a call. */
    static KnowledgeBase onDisk(Path folder) {
        return new DiskBase(BaseFolder.kept(folder));
    }

    /** TDB2 in a temporary folder, which is made once there are tens of thousands of quads, and deleted on close. */
    static KnowledgeBase temporary() {
        return new SpillingBase(new DiskBase(BaseFolder.temporary()));
    }

    /** On the heap, at a few bytes while empty. */
    static KnowledgeBase inMemory() {
        return new MemoryBase();
    }

    /**
     * Adds all the quads or none. If any was new, the same transaction marks the base {@link #unpublished}.
     *
     * @return bit i is set when quad i was new
     */
    default BitSet add(Iterable<Quad> quads) {
        return change(quads, List.of());
    }

    /**
     * Adds some quads and then removes others, all or none. Those that it did remove are {@link #withdrawn} until
     * {@link #published}, which must come before the next change.
     *
     * @return bit i is set when added quad i was new
     */
    BitSet change(Iterable<Quad> added, Iterable<Quad> removed);

    /** Whether quads were added or removed since {@link #published}. The mark is as durable as the quads. */
    boolean unpublished();

    /** Gives the quads that were removed since {@link #published}, as {@link #read} would. */
    void withdrawn(Consumer<Iterator<Quad>> reader);

    /** Clears the mark, and forgets what was withdrawn. */
    void published();

    /** Durably notes that everything is about to go, so that an unload that is cut short can be finished. */
    void markUnloading();

    boolean unloading();

    /** Drops all quads and marks. Nothing may be reading. */
    void clear();

    /** A number that this base has never given before, not even before a restart or a {@link #clear}. */
    long nextSerial();

    /** Whether its quads must not be published. The choice is as durable as they are, and outlasts {@link #clear}. */
    boolean keptLocal();

    void keepLocal(boolean local);

    /** Whether any quad is in this named graph. */
    boolean hasGraph(Node name);

    long size();

    /**
     * Gives all quads as they stand now, with those of one subject in one graph adjacent, and the default graph as
     * {@link Quad#defaultGraphIRI}. The iterator is valid until the reader returns, which may call this base meanwhile.
     */
    void read(Consumer<Iterator<Quad>> reader);

    @Override
    void close();
}
