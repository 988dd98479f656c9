/** The records that a node stores for the overlay, which move with the ownership of their keys. */
@NullMarked
package org.kith.overlay.share;

import org.jspecify.annotations.NullMarked;
