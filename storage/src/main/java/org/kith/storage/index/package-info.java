/** The distributed triple index: placement by class domain, usedInDomain references, publishing and matching. */
@NullMarked
package org.kith.storage.index;

import org.jspecify.annotations.NullMarked;
