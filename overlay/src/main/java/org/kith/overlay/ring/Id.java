package org.kith.overlay.ring;

import org.kith.overlay.Internal;
import org.kith.overlay.wire.Fixed;

/** A node's id or a key: the hash of a domain, and a position on that domain's own ring. */
public record Id(@Fixed long domain, @Fixed long position) implements Comparable<Id> {
    /** Whether this id has the better claim to the key: the nearer domain first, then the nearer position. */
    @Internal
    public boolean closerThan(Id other, Id key) {
        return domain == other.domain
                ? Ring.closer(position, other.position, key.position)
                : Ring.closer(domain, other.domain, key.domain);
    }

    @Override
    public int compareTo(Id other) {
        return domain == other.domain ? Long.compare(position, other.position) : Long.compare(domain, other.domain);
    }

    @Override
    public String toString() {
        return Ring.hex(domain) + ":" + Ring.hex(position);
    }
}
