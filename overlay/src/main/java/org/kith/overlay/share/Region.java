package org.kith.overlay.share;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.wire.Fixed;

/** Any set of keys, as disjoint rectangles of domains by positions. Immutable. */
record Region(List<Box> boxes) {
    static final Region NONE = new Region(List.of());
    static final Region ALL =
            new Region(List.of(new Box(Long.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE)));

    /** All four bounds are included, and it never wraps. */
    record Box(
            @Fixed long firstDomain,
            @Fixed long lastDomain,
            @Fixed long from,
            @Fixed long to) {
        boolean meets(Box other) {
            return firstDomain <= other.lastDomain
                    && other.firstDomain <= lastDomain
                    && from <= other.to
                    && other.from <= to;
        }

        boolean contains(Span span) {
            return firstDomain <= span.domain()
                    && span.domain() <= lastDomain
                    && from <= span.from()
                    && span.to() <= to;
        }

        /** Adds what lies outside the hole: the domains before and after it, then the positions. */
        void cut(Box hole, List<Box> rest) {
            if (!meets(hole)) {
                rest.add(this);
                return;
            }
            if (firstDomain < hole.firstDomain) {
                rest.add(new Box(firstDomain, hole.firstDomain - 1, from, to));
            }
            if (hole.lastDomain < lastDomain) {
                rest.add(new Box(hole.lastDomain + 1, lastDomain, from, to));
            }
            long first = Math.max(firstDomain, hole.firstDomain);
            long last = Math.min(lastDomain, hole.lastDomain);
            if (from < hole.from) {
                rest.add(new Box(first, last, from, hole.from - 1));
            }
            if (hole.to < to) {
                rest.add(new Box(first, last, hole.to + 1, to));
            }
        }
    }

    static Region of(Cell cell) {
        List<Box> boxes = new ArrayList<>();
        for (Arc domains : unwrap(cell.domains())) {
            for (Arc positions : unwrap(cell.positions())) {
                boxes.add(new Box(domains.first(), domains.last(), positions.first(), positions.last()));
            }
        }
        return new Region(boxes);
    }

    private static List<Arc> unwrap(Arc arc) {
        return arc.first() <= arc.last()
                ? List.of(arc)
                : List.of(new Arc(Long.MIN_VALUE, arc.last()), new Arc(arc.first(), Long.MAX_VALUE));
    }

    boolean isEmpty() {
        return boxes.isEmpty();
    }

    /** One key of a region that is not empty. */
    Id anyKey() {
        return new Id(boxes.get(0).firstDomain, boxes.get(0).from);
    }

    boolean contains(Span span) {
        for (Box box : boxes) {
            if (box.contains(span)) {
                return true;
            }
        }
        return !span.isKey()
                && new Region(List.of(new Box(span.domain(), span.domain(), span.from(), span.to())))
                        .minus(this)
                        .isEmpty();
    }

    Region minus(Region other) {
        List<Box> rest = boxes;
        for (Box hole : other.boxes) {
            List<Box> next = new ArrayList<>();
            rest.forEach(box -> box.cut(hole, next));
            rest = next;
        }
        return new Region(rest);
    }

    /** Keeps the other's boxes whole, so adding a region that is already included tidies this one. */
    Region plus(Region other) {
        return new Region(
                Stream.concat(other.boxes.stream(), minus(other).boxes.stream()).toList());
    }

    Region within(Region other) {
        return minus(minus(other));
    }
}
