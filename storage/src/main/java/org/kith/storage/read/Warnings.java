package org.kith.storage.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kith.overlay.Internal;

/** Warnings by kind: the first of each in full, and a count of the rest. */
@Internal
public final class Warnings {
    private static final int MAX_KINDS = 20;

    private record Kind(String first, long count) {}

    private final Map<String, Kind> kinds = new LinkedHashMap<>();

    public void add(String kind, String message) {
        add(kind, new Kind(message, 1));
    }

    void addAll(Warnings more) {
        more.kinds.forEach(this::add);
    }

    private void add(String kind, Kind seen) {
        kinds.merge(
                kinds.size() < MAX_KINDS || kinds.containsKey(kind) ? kind : "other",
                seen,
                (old, more) -> new Kind(old.first(), old.count() + more.count()));
    }

    List<String> summary() {
        return kinds.values().stream()
                .map(kind -> kind.first() + (kind.count() == 1 ? "" : " (and " + (kind.count() - 1) + " more like it)"))
                .toList();
    }
}
