package org.kith.overlay.state;

import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;

/** Who a node is, for as long as its data folder lasts. */
public record Identity(String name, Domain domain, Id id) {}
