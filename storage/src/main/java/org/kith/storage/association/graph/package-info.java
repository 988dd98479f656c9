/** Graphs of entities on int arrays: terms, distances, communities, and the enumeration of paths. Knows no network. */
@Internal
@NullMarked
package org.kith.storage.association.graph;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
