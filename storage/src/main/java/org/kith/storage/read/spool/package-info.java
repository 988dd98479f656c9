/** Holds parsed quads in temporary files, and sorts them in bounded memory. */
@Internal
@NullMarked
package org.kith.storage.read.spool;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
