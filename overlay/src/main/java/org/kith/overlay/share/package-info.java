/**
 * Records that are kept on several nodes, and move with the ownership of their keys.
 *
 * <p>Routing says who <em>should</em> answer for a key, and may say different things on two sides of a partition. The
 * {@code consensus} package decides who <em>may</em>, and {@code replication} keeps the copies equal. {@code
 * docs/replication.md} has the protocol and its invariants.
 */
@NullMarked
package org.kith.overlay.share;

import org.jspecify.annotations.NullMarked;
