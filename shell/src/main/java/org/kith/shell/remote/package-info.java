/** Runs a shell's commands in a node's process, while the files that they name stay with the user. */
@Internal
@NullMarked
package org.kith.shell.remote;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
