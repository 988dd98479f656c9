package org.kith.overlay.ring;

/** All that one node needs to know of another: its id, and where its transport listens. */
public record Peer(Id id, String address) {}
