/** A node of the overlay: the face that services and launchers program against. */
@NullMarked
package org.kith.overlay;

import org.jspecify.annotations.NullMarked;
