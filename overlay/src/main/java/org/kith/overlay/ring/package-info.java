/** Ids, the rings that they lie on, and who owns what. Pure values and arithmetic. */
@NullMarked
package org.kith.overlay.ring;

import org.jspecify.annotations.NullMarked;
