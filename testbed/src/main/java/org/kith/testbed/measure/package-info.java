/** Sends traced messages through a running testbed, and counts their hops. */
@Internal
@NullMarked
package org.kith.testbed.measure;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
