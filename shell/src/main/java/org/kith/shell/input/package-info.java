/** What users type: scripts cut into statements, words, file patterns, and the prompt. */
@Internal
@NullMarked
package org.kith.shell.input;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
