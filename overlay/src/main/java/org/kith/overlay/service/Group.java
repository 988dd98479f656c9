package org.kith.overlay.service;

import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Ring;
import org.kith.overlay.routing.RoutingScheme;

/** A peer group. Every peer is in {@link #WORLD} and in its domain's, and may join any number that peers have made. */
public record Group(String name) {
    public static final Group WORLD = new Group("world");

    public static Group of(Domain domain) {
        return new Group(domain.iri());
    }

    /** A domain's name has a colon, as every IRI does, and no other group's may. */
    public boolean isDomain() {
        return name.contains(":");
    }

    /** Whether a peer has made it, so that peers can join and leave it. */
    public boolean isMade() {
        return !isDomain() && !equals(WORLD);
    }

    /** The key whose owner is the group's rendezvous. That of a domain lies in the domain. */
    Id key(RoutingScheme scheme) {
        return new Id(scheme.ring(new Domain(name)), Ring.hash("rendezvous " + name));
    }

    @Override
    public String toString() {
        return name;
    }
}
