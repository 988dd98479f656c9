package org.kith.overlay.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.service.Advertisement.Kind;

/** Publishes advertisements in groups, and finds them. Nothing is cached, so a search sees all that came before it. */
public interface Discovery {
    /**
     * What a search has found, by kind and name.
     *
     * @param gaps why some may be missing, in words for users
     */
    record Found(List<Listing> listings, List<String> gaps) {}

    /**
     * Publishes in a group that the peer is in. Groups and pipes are advertised by {@link Groups} and {@link Pipes}.
     *
     * @param lifetime from a second to a year
     * @param renewed whether the peer starts the lifetime anew for as long as it runs, also after a restart
     */
    CompletableFuture<?> publish(
            Group group, Advertisement advertisement, Duration lifetime, boolean renewed, Meter meter);

    /** Takes one of the peer's own advertisements back, and says whether there was one. */
    CompletableFuture<Boolean> withdraw(Group group, Kind kind, String name, Meter meter);

    /**
     * Asks the group's rendezvous for what was published. The members themselves are asked for their peer, domain and
     * knowledge base, so those need no publishing, and a dead peer is never listed for them.
     */
    CompletableFuture<Found> search(Group group, Search search, Meter meter);
}
