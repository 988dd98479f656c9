/** Where entries and references lie and how their bytes are laid out, with the handlers that run at their owners. */
@Internal
@NullMarked
package org.kith.storage.index.layout;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
