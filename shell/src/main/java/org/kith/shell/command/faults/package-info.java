/** Commands that inject faults, add and remove nodes, and check the repairs. */
@Internal
@NullMarked
package org.kith.shell.command.faults;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
