/** How long work on the caller's thread is stopped. */
@Internal
@NullMarked
package org.kith.storage.cancel;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
