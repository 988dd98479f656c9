/** The two floods that the zone paper compares itself with. */
@NullMarked
package org.kith.storage.association.flood;

import org.jspecify.annotations.NullMarked;
