/** The JXTA-style commands: peers, groups, discovery and pipes. */
@Internal
@NullMarked
package org.kith.shell.command.peers;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
