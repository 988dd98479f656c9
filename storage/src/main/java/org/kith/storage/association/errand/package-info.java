/** Requests that may take long, fan out, answer at any size and be stopped, with their costs added up at the asker. */
@Internal
@NullMarked
package org.kith.storage.association.errand;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
