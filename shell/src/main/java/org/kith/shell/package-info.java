/** The entry point, which sets up logging and signals, and hands over to {@code cli}. */
@Internal
@NullMarked
package org.kith.shell;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
