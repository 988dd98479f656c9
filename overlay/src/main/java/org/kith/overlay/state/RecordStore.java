package org.kith.overlay.state;

import org.kith.overlay.Internal;

/** The three sorted maps of a node's share, which change together. For one thread at a time. */
@Internal
public interface RecordStore extends AutoCloseable {
    ByteMap records();

    /** Each writer's newest fencing token. */
    ByteMap tokens();

    /** A few values by name. */
    ByteMap values();

    /**
     * Makes all changes since the last commit durable, or none. After a failure they can still be read, and each further
     * change fails until they have been written; so a repeated write is never taken for one that is already safe.
     */
    default void commit() {}

    /**
     * Commits, with these changes to the records as the latest. They may stay staged: then their keys must be neither read
     * nor changed through {@link #records} before {@link #mergeStaged}. That also holds after opening.
     */
    default void commit(SortedBlock changes) {
        changes.applyTo(records());
        commit();
    }

    /** Makes all staged changes show in the records. */
    default void mergeStaged() {}

    /** Drops what was not committed. */
    @Override
    default void close() {}

    /** One that lasts as long as the process. */
    record OnHeap(ByteMap records, ByteMap tokens, ByteMap values) implements RecordStore {
        public OnHeap(ByteMap records) {
            this(records, ByteMap.onHeap(), ByteMap.onHeap());
        }
    }
}
