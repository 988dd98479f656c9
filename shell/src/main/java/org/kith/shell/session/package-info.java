/** What a command runs in: a session on a testbed or at a standalone node, and the types that say which it needs. */
@Internal
@NullMarked
package org.kith.shell.session;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
