/** What a query reads: the interface to the index, and the views that add inference or local data to it. */
@Internal
@NullMarked
package org.kith.storage.sparql.source;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
