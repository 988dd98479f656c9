package org.kith.storage.association.directory;

import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Peer;

/**
 * One knowledge base as the directory has it. A record stays when its knowledge base is emptied or its node has gone.
 *
 * @param version grows with each change, and each time that the node starts
 * @param local whether its triples are kept local
 * @param lost whether the node has once come back without the triples that it had
 */
public record BaseRecord(
        String name, Peer peer, Domain domain, long version, boolean empty, boolean local, boolean lost) {
    /** The number by which references name it. */
    public long id() {
        return peer.id().position();
    }

    /** The message for an answer that is incomplete because a knowledge base is {@link #lost}. */
    public static String lossOf(String name) {
        return "the knowledge base of " + name + " has lost triples in a restart";
    }
}
