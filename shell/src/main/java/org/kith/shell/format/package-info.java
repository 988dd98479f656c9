/** Writes terms and answers as tables, CSV, TSV, JSON and Turtle, and warns where a format cannot hold a term. */
@Internal
@NullMarked
package org.kith.shell.format;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
