package org.kith.storage;

import java.util.List;
import org.kith.overlay.Cost;

/**
 * What the overlay answered, and what that cost.
 *
 * @param gaps why the value may differ from that of a central store, in words for users
 */
public record Answer<T>(T value, Cost cost, List<String> gaps) {
    public boolean complete() {
        return gaps.isEmpty();
    }
}
