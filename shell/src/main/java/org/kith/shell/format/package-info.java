/** Writes terms so that they read back as they were, and says where a format cannot hold one. */
@Internal
@NullMarked
package org.kith.shell.format;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
