/** Routing schemes: which neighbours a node keeps beyond its leaf set, and which of them takes a message. */
@NullMarked
package org.kith.overlay.routing;

import org.jspecify.annotations.NullMarked;
