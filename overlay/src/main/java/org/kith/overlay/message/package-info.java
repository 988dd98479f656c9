/** The messages that nodes exchange. Services put their own inside these. */
@NullMarked
package org.kith.overlay.message;

import org.jspecify.annotations.NullMarked;
