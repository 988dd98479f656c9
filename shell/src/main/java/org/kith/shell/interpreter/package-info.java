/** The shell's language: runs statements, with variables, filters and redirection. It knows no command by name. */
@Internal
@NullMarked
package org.kith.shell.interpreter;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
