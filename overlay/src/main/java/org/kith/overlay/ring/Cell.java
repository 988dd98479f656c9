package org.kith.overlay.ring;

/**
 * The keys that a node owns. Ownership has two steps: the nearest populated domain, then the nearest node on that
 * domain's own ring. So the keys of a domain without nodes spread over all the nodes of the domain that hosts it.
 */
public record Cell(Arc domains, Arc positions) {
    public boolean contains(Id key) {
        return domains.contains(key.domain()) && positions.contains(key.position());
    }

    public boolean contains(Span span) {
        return domains.contains(span.domain()) && positions.contains(span.from(), span.to());
    }
}
