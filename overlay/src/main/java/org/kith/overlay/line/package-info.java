/** Lets a program that is no member talk with one node, on the node's own port. */
@NullMarked
package org.kith.overlay.line;

import org.jspecify.annotations.NullMarked;
