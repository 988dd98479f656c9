/** How long work on the caller's thread is stopped. */
@NullMarked
package org.kith.storage.cancel;

import org.jspecify.annotations.NullMarked;
