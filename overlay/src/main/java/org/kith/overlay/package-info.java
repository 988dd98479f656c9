/** What every part of Kith shares: failures, costs and futures. */
@NullMarked
package org.kith.overlay;

import org.jspecify.annotations.NullMarked;
