/** Functions and the order of terms: Jena's, with those replaced that are wrong, unsafe or cannot be stopped. */
@Internal
@NullMarked
package org.kith.storage.sparql.function;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
