package org.kith.storage.index;

import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Peer;

/**
 * The entries of one term that one node keeps.
 *
 * @param domain the domain in which they were placed; the node's differs if that one has no nodes
 */
public record Holding(Domain domain, Role role, Peer node, long quads) {}
