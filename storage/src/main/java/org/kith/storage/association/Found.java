package org.kith.storage.association;

import java.util.List;
import org.kith.overlay.Cost;

/**
 * What a search found, and what that took.
 *
 * @param upkeep what it cost besides to bring gateways, zones or borders up to date; later searches share the benefit
 * @param visited how many entities the knowledge bases looked at, each counted for each that did
 * @param fetched how many triples came to the asker, with repeats
 * @param gaps why the value may differ from that of a central store, in words for users
 * @param notes what else users should know
 * @param steps what was done, in order
 */
public record Found<T>(
        T value,
        Cost cost,
        Cost upkeep,
        long visited,
        long fetched,
        List<String> gaps,
        List<String> notes,
        List<String> steps) {
    public boolean complete() {
        return gaps.isEmpty();
    }
}
