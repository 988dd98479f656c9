package org.kith.overlay.node;

import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Peer;

/**
 * How some questions came to their owner.
 *
 * @param fencingToken the asker's when it sent them; see {@link OverlayNode#beginEra}
 * @param meter takes what the owner spends on answering, which goes back to the asker with the answers
 */
@Internal
public record Delivery(Peer origin, long fencingToken, Meter meter) {}
