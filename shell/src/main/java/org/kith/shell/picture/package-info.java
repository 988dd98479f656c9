/** Writes the subgraph that connects two entities as Turtle, as DOT, or as a picture in a page of its own. */
@Internal
@NullMarked
package org.kith.shell.picture;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
