/** Works out in memory what an update would change. */
@Internal
@NullMarked
package org.kith.storage.sparql.update;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
