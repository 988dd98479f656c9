/** The wire format: records, written as Protocol Buffers. */
@NullMarked
package org.kith.overlay.wire;

import org.jspecify.annotations.NullMarked;
