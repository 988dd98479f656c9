/** What all strategies share: the budget, reading the triples at entities, and the two-sided search built on that. */
@NullMarked
package org.kith.storage.association.search;

import org.jspecify.annotations.NullMarked;
