/** Turns a testbed's options into running nodes, loads files into them, and settles them. */
@Internal
@NullMarked
package org.kith.testbed.launch;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
