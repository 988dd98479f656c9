/** The operators, which evaluate a plan lazily and a block of rows at a time. */
@Internal
@NullMarked
package org.kith.storage.sparql.exec;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
