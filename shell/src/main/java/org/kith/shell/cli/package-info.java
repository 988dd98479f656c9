/** The programs of the {@code kith} command line, such as {@code shell} and {@code node}, and their flags. */
@Internal
@NullMarked
package org.kith.shell.cli;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
