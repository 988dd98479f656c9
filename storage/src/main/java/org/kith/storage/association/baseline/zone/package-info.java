/** The semantic zone discovery protocol: semantic neighbours, link-state advertisements and border casting. */
@Internal
@NullMarked
package org.kith.storage.association.baseline.zone;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
