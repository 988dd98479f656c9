/**
 * Records that are kept on several nodes, and move with the ownership of their keys.
 *
 * <p>Routing says who <em>should</em> answer for a key, and may say different things on two sides of a partition. A
 * {@link org.kith.overlay.share.protocol.Epoch} says who <em>may</em>, and a key has one term in force at a time. The owner starts
 * a new one whenever its keys or neighbours change, with the consent of most witnesses of the last: this is Paxos with
 * a change of acceptors in each round. It then answers under a lease from its witnesses, and writes to all replicas.
 *
 * <p>{@code Owner}, {@code PreparePhase}, {@code Reconfiguration} and {@code LeaderState} are the owner's side, on the node's thread.
 * {@code Acceptor} and {@code Replica} are the other side, on its worker.
 */
@NullMarked
package org.kith.overlay.share;

import org.jspecify.annotations.NullMarked;
