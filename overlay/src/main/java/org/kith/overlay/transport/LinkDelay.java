package org.kith.overlay.transport;

/** How long a message takes from one site to another. */
@FunctionalInterface
public interface LinkDelay {
    LinkDelay NONE = (from, to) -> 0;

    long nanos(int fromSite, int toSite);
}
