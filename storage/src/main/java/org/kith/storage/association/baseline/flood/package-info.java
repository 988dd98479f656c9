/** The two floods that the zone paper compares itself with. */
@Internal
@NullMarked
package org.kith.storage.association.baseline.flood;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
