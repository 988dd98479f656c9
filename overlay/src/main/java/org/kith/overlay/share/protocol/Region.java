package org.kith.overlay.share.protocol;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Cell;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.wire.Fixed;

/** Any set of keys, as disjoint rectangles of domains by positions. Immutable. */
public record Region(List<Box> boxes) {
    public static final Region NONE = new Region(List.of());
    public static final Region ALL =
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

        /** The one box that two disjoint ones make, if they share a whole side. */
        @Nullable
        Box joinedWith(Box other) {
            boolean sameDomains = firstDomain == other.firstDomain && lastDomain == other.lastDomain;
            boolean samePositions = from == other.from && to == other.to;
            boolean adjacent = sameDomains
                    ? Math.min(to, other.to) + 1 == Math.max(from, other.from)
                    : samePositions
                            && Math.min(lastDomain, other.lastDomain) + 1 == Math.max(firstDomain, other.firstDomain);
            return adjacent
                    ? new Box(
                            Math.min(firstDomain, other.firstDomain),
                            Math.max(lastDomain, other.lastDomain),
                            Math.min(from, other.from),
                            Math.max(to, other.to))
                    : null;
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

    public static Region of(Span span) {
        return new Region(List.of(new Box(span.domain(), span.domain(), span.from(), span.to())));
    }

    public static Region of(Cell cell) {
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

    public boolean isEmpty() {
        return boxes.isEmpty();
    }

    /** Its least key above one that it does not contain, by domain and then by position. */
    public Optional<Id> firstAfter(Id key) {
        List<Id> firsts = new ArrayList<>();
        for (Box box : boxes) {
            if (key.domain() < box.firstDomain) {
                firsts.add(new Id(box.firstDomain, box.from));
            } else if (key.domain() <= box.lastDomain && key.position() < box.from) {
                firsts.add(new Id(key.domain(), box.from));
            } else if (key.domain() < box.lastDomain) {
                firsts.add(new Id(key.domain() + 1, box.from));
            }
        }
        return firsts.stream().min(Comparator.comparingLong(Id::domain).thenComparingLong(Id::position));
    }

    /** One key of each box. */
    public List<Id> someKeys() {
        return boxes.stream().map(box -> new Id(box.firstDomain, box.from)).toList();
    }

    public boolean meets(Region other) {
        for (Box box : boxes) {
            for (Box that : other.boxes) {
                if (box.meets(that)) {
                    return true;
                }
            }
        }
        return false;
    }

    public boolean contains(Span span) {
        for (Box box : boxes) {
            if (box.contains(span)) {
                return true;
            }
        }
        return !span.isKey() && of(span).minus(this).isEmpty();
    }

    public Region minus(Region other) {
        List<Box> rest = boxes;
        for (Box hole : other.boxes) {
            List<Box> next = new ArrayList<>();
            rest.forEach(box -> box.cut(hole, next));
            rest = next;
        }
        return new Region(rest);
    }

    /** Joins boxes where it can, so that a region does not fall into ever more pieces. */
    public Region plus(Region other) {
        List<Box> joined = new ArrayList<>(other.boxes);
        for (Box box : minus(other).boxes) {
            Box grown = box;
            for (int i = joined.size() - 1; i >= 0; i--) {
                Box both = grown.joinedWith(joined.get(i));
                if (both != null) {
                    grown = both;
                    joined.remove(i);
                    i = joined.size();
                }
            }
            joined.add(grown);
        }
        return new Region(joined);
    }

    public Region within(Region other) {
        List<Box> common = new ArrayList<>();
        for (Box box : boxes) {
            for (Box that : other.boxes) {
                if (box.meets(that)) {
                    common.add(new Box(
                            Math.max(box.firstDomain, that.firstDomain),
                            Math.min(box.lastDomain, that.lastDomain),
                            Math.max(box.from, that.from),
                            Math.min(box.to, that.to)));
                }
            }
        }
        return new Region(common);
    }
}
