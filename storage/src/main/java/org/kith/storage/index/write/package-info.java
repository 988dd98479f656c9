/** A publisher's side of the index: publishing quads and withdrawing them. */
@Internal
@NullMarked
package org.kith.storage.index.write;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
