package org.kith.overlay;

/** Told how far a long operation has come. May be called from any thread, and often. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (stage, done, total) -> {};

    /** The total is 0 while it is unknown. */
    void update(String stage, long done, long total);
}
