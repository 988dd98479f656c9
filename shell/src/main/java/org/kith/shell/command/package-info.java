/** The shell's commands, in a package for each job. A new one is listed in {@code Commands}. */
@Internal
@NullMarked
package org.kith.shell.command;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
