package org.kith.overlay.ring;

import org.kith.overlay.Internal;

/**
 * The keys that a node owns. Ownership has two steps: the nearest populated domain, then the nearest node on that
 * domain's own ring. So the keys of a domain without nodes spread over all the nodes of the domain that hosts it.
 */
@Internal
public record Cell(Arc domains, Arc positions) {
    public boolean contains(Id key) {
        return domains.contains(key.domain()) && positions.contains(key.position());
    }
}
