/** Reads the databases of format 1, so that they can be migrated. It changes nothing in them, and nothing else uses it. */
@Internal
@NullMarked
package org.kith.overlay.state.format1;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
