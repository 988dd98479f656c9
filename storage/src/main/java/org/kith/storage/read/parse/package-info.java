/** Turns one file's text into quads, with the same terms and warnings in every syntax. */
@Internal
@NullMarked
package org.kith.storage.read.parse;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
