/** Lazy operations on rows, and the memory that rows may take. */
@Internal
@NullMarked
package org.kith.storage.sparql.row;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
