/** The node: one serial, event-driven core for every transport. It learns of other nodes only by messages. */
@NullMarked
package org.kith.overlay.node;

import org.jspecify.annotations.NullMarked;
