/** Decides which node may answer for a key: Paxos with a new configuration in each epoch, and leases for reads. */
@Internal
@NullMarked
package org.kith.overlay.share.consensus;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
