/** The semantic zone discovery protocol: semantic neighbours, link-state advertisements and border casting. */
@NullMarked
package org.kith.storage.association.zone;

import org.jspecify.annotations.NullMarked;
