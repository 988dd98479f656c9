/** Path search planned by one super-peer in each domain, from disjoint borders and the distances between them. */
@Internal
@NullMarked
package org.kith.storage.association.baseline.superpeer;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
