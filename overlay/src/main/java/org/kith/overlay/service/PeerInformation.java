package org.kith.overlay.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.transport.Traffic;

/** Asks single peers about themselves. Both questions go straight to the peer, and fail if it stays silent. */
public interface PeerInformation {
    /** So many of something that a peer stores, such as "triples". */
    record Amount(String name, long count) {}

    /** Traffic is counted from the peer's start, and includes upkeep. */
    record Report(Contact peer, long uptimeMillis, Traffic sent, Traffic received, List<Amount> storage) {}

    CompletableFuture<Report> report(Peer peer, Meter meter);

    /** The round trip. */
    CompletableFuture<Duration> ping(Peer peer, Meter meter);
}
