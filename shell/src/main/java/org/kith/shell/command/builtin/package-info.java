/** Commands that the interpreter runs without a node: help, variables, history and scripts. */
@Internal
@NullMarked
package org.kith.shell.command.builtin;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
