/** The wire format: records, written as Protocol Buffers. */
@Internal
@NullMarked
package org.kith.overlay.wire;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
