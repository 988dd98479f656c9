/** Commands that load, list, empty and export knowledge bases. */
@Internal
@NullMarked
package org.kith.shell.command.data;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
