/** The {@code kith} program and its subcommands. */
@Internal
@NullMarked
package org.kith.shell;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
