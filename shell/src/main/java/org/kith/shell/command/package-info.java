/** The shell and its commands. To add a command, write an {@code Action} and list it in {@code Commands}. */
@Internal
@NullMarked
package org.kith.shell.command;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
