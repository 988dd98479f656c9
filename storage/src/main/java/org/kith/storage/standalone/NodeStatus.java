package org.kith.storage.standalone;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;

/**
 * A member of an overlay, as it describes itself.
 *
 * @param name where it listens, as {@code HOST:PORT}
 * @param domain null when only the node could tell, and it does not answer
 * @param entries the index entries that it holds
 */
public record NodeStatus(String name, Id id, @Nullable Domain domain, boolean alive, long entries) {}
