package org.kith.overlay.transport;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.kith.overlay.Internal;
import org.kith.overlay.link.Drop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Counts the traffic that a process drops. Each reason is logged once a minute at most, so a flood fills no disk. */
@Internal
public final class Drops {
    private static final Logger LOG = LoggerFactory.getLogger(Drops.class);
    private static final long BETWEEN_LINES_NANOS = Duration.ofMinutes(1).toNanos();

    private final Map<Drop, Long> counts = new EnumMap<>(Drop.class);
    private final Map<Drop, Long> logged = new EnumMap<>(Drop.class);

    Drops() {}

    void add(Drop reason, String who, String what) {
        long count = countAndAdmit(reason);
        if (count > 0) {
            // These two come with any crash of a peer.
            LOG.atLevel(reason == Drop.STALE || reason == Drop.UNSENT ? Level.INFO : Level.WARN)
                    .log(
                            "Dropped traffic ({}, {} so far): {} {}",
                            reason.name().toLowerCase(Locale.ROOT),
                            count,
                            Endpoint.show(who).replaceAll("\\p{Cc}", "?"),
                            what);
        }
    }

    /** The new count if a line is due, and else 0. */
    private synchronized long countAndAdmit(Drop reason) {
        long count = counts.merge(reason, 1L, Long::sum);
        Long last = logged.get(reason);
        if (last != null && System.nanoTime() - last < BETWEEN_LINES_NANOS) {
            return 0;
        }
        logged.put(reason, System.nanoTime());
        return count;
    }

    public synchronized long count(Drop reason) {
        return Objects.requireNonNullElse(counts.get(reason), 0L);
    }
}
