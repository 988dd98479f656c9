/** Commands that ask about the data: SPARQL, its plans, and paths between entities. */
@Internal
@NullMarked
package org.kith.shell.command.query;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
