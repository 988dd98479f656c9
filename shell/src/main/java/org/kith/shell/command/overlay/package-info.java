/** Commands that list the nodes, move between them, and measure routes. */
@Internal
@NullMarked
package org.kith.shell.command.overlay;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
