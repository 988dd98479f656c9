/** What all strategies share: the budget, reading the triples at entities, and the two-sided search built on that. */
@Internal
@NullMarked
package org.kith.storage.association.search;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
