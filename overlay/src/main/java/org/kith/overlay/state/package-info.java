/** What a node keeps on disk, in MapDB. */
@NullMarked
package org.kith.overlay.state;

import org.jspecify.annotations.NullMarked;
