/** What users type: scripts cut into statements, words, file patterns, and the prompt. */
@NullMarked
package org.kith.shell.input;

import org.jspecify.annotations.NullMarked;
