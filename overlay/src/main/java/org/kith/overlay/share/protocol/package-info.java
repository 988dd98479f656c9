/** The vocabulary of replication: regions of keys, ballots, epochs, configurations, and the messages that carry them. */
@Internal
@NullMarked
package org.kith.overlay.share.protocol;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
