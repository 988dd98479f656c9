package org.kith.overlay.node;

import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Peer;

/**
 * How some questions came to their owner.
 *
 * @param fencingToken the asker's {@linkplain OverlayNode#beginEra era} when it sent them
 * @param meter takes what the owner spends on answering, which goes back to the asker with the answers
 */
@Internal
public record Delivery(Peer origin, long fencingToken, Meter meter) {}
