package org.kith.overlay.ring;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.Internal;
import org.kith.overlay.wire.Fixed;

/** The keys of one domain from one position to another, both included. It never wraps. */
public record Span(
        @Fixed long domain, @Fixed long from, @Fixed long to) {
    public Span {
        if (from > to) {
            throw new IllegalArgumentException("a span runs backwards");
        }
    }

    public static Span of(Id key) {
        return new Span(key.domain(), key.position(), key.position());
    }

    public static Span whole(long domain) {
        return new Span(domain, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    public boolean isKey() {
        return from == to;
    }

    public Id first() {
        return new Id(domain, from);
    }

    public boolean contains(Span other) {
        return domain == other.domain && from <= other.from && other.to <= to;
    }

    /** The parts of this span on either side of one that it contains. */
    @Internal
    public List<Span> without(Span inner) {
        List<Span> rest = new ArrayList<>(0);
        if (from < inner.from) {
            rest.add(new Span(domain, from, inner.from - 1));
        }
        if (inner.to < to) {
            rest.add(new Span(domain, inner.to + 1, to));
        }
        return rest;
    }
}
