package org.kith.overlay.share.protocol;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A value for each key of a region, with the keys of equal values kept together. Immutable. */
public record RegionMap<V>(Map<V, Region> regions) {
    public static <V> RegionMap<V> of(Region region, V value) {
        return new RegionMap<>(region.isEmpty() ? Map.of() : Map.of(value, region));
    }

    /** Changes the values of some keys. The same object if none differs. */
    public RegionMap<V> with(Region keys, UnaryOperator<V> change) {
        Map<V, Region> next = new LinkedHashMap<>();
        boolean changed = false;
        for (Map.Entry<V, Region> entry : regions.entrySet()) {
            V old = entry.getKey();
            Region region = entry.getValue();
            V value = region.meets(keys) ? change.apply(old) : old;
            if (value.equals(old)) {
                next.merge(old, region, Region::plus);
                continue;
            }
            changed = true;
            next.merge(value, region.within(keys), Region::plus);
            Region rest = region.minus(keys);
            if (!rest.isEmpty()) {
                next.merge(old, rest, Region::plus);
            }
        }
        return changed ? new RegionMap<>(next) : this;
    }

    /** The keys whose values pass a test. */
    public Region where(Predicate<V> test) {
        Region found = Region.NONE;
        for (Map.Entry<V, Region> entry : regions.entrySet()) {
            if (test.test(entry.getKey())) {
                found = found.plus(entry.getValue());
            }
        }
        return found;
    }

    public boolean any(Region keys, Predicate<V> test) {
        return regions.entrySet().stream()
                .anyMatch(entry -> test.test(entry.getKey()) && entry.getValue().meets(keys));
    }
}
