/** What travels on one connection: frames of bounded size, sealed under the overlay's key if it has one. */
@NullMarked
package org.kith.overlay.link;

import org.jspecify.annotations.NullMarked;
