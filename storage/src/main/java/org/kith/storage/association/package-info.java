/** Semantic associations across knowledge bases: paths, and the relations of the ρ paper. Start at {@code Associations}. */
@NullMarked
package org.kith.storage.association;

import org.jspecify.annotations.NullMarked;
