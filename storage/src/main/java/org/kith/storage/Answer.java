package org.kith.storage;

import java.util.List;
import org.kith.overlay.Cost;

/**
 * What the overlay answered, and what that cost.
 *
 * @param gaps why the value may differ from that of a central store, in words for users
 * @param warnings why a value that is right may not be what the asker meant
 */
public record Answer<T>(T value, Cost cost, List<String> gaps, List<String> warnings) {
    public Answer(T value, Cost cost, List<String> gaps) {
        this(value, cost, gaps, List.of());
    }

    public boolean complete() {
        return gaps.isEmpty();
    }
}
