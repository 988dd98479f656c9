/** Keeps the replicas equal to their owner's copy: streams its writes, and repairs the ranges that differ. */
@Internal
@NullMarked
package org.kith.overlay.share.replication;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
