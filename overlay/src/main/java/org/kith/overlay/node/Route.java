package org.kith.overlay.node;

import java.util.List;
import org.kith.overlay.message.Step;
import org.kith.overlay.ring.Peer;

/**
 * The way that one message took to the owner of a key. It has no steps when the sender is the owner.
 *
 * @param tries how often it was sent; more than once when it was lost on the way
 */
public record Route(Peer owner, List<Step> steps, int tries) {}
