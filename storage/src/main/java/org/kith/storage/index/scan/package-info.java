/** A query's side of the index: following references, and fetching matches page by page. */
@Internal
@NullMarked
package org.kith.storage.index.scan;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
