/** Lets a program that is no member talk with one node, on the node's own port. */
@Internal
@NullMarked
package org.kith.overlay.rpc;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
