/** The {@code kith} program and its subcommands. */
@NullMarked
package org.kith.shell;

import org.jspecify.annotations.NullMarked;
