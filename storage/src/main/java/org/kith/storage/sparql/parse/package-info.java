/** Turns SPARQL text into Jena's syntax trees, and its faults into plain words. */
@Internal
@NullMarked
package org.kith.storage.sparql.parse;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
