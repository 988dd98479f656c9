package org.kith.overlay.service;

import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Peer;

/** A peer as it introduces itself. Its id outlasts a restart, and its address may not. */
public record Contact(String name, Domain domain, Peer peer) {}
