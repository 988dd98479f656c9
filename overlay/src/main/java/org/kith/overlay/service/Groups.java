package org.kith.overlay.service;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Id;
import org.kith.overlay.service.Advertisement.Attribute;

/** The groups that a peer is in. A group lasts while it has members, and some minutes longer. */
public interface Groups {
    /**
     * The peer that keeps a group's advertisements. When it dies, the next owner of the key takes its place.
     *
     * @param advertisements how many it keeps for the group, memberships included
     */
    record Rendezvous(Contact peer, Id key, int advertisements) {}

    /** Makes a group, and joins it. Fails if the name is taken. */
    CompletableFuture<?> create(Group group, List<Attribute> attributes, Meter meter);

    /** Says whether the peer is new to the group. Fails if there is no such group, or if it is another domain. */
    CompletableFuture<Boolean> join(Group group, Meter meter);

    /** Also withdraws the advertisements and pipes that the peer keeps alive there. */
    CompletableFuture<?> leave(Group group, Meter meter);

    /** The world, the peer's domain, and then those that it has joined. Costs no message. */
    CompletableFuture<List<Group>> joined();

    CompletableFuture<Rendezvous> rendezvous(Group group, Meter meter);
}
