package org.kith.storage.sparql.update;

import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Internal;

/**
 * The net effect of an update on one knowledge base. No quad is both added and removed.
 *
 * @param added those of one subject are adjacent; the base may hold some already
 * @param removed the base need not hold them
 * @param keptByOthers how many of the removed ones other knowledge bases publish
 */
@Internal
public record Changes(List<Quad> added, Set<Quad> removed, long keptByOthers) {}
