/** Turns a file into text, however it was packed and saved. */
@Internal
@NullMarked
package org.kith.storage.text;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
