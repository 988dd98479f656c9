/** Turns a file into text, however it was packed and saved. */
@NullMarked
package org.kith.storage.text;

import org.jspecify.annotations.NullMarked;
