/** The list of knowledge bases, kept in the DHT: who has one, where it listens, and how often it has changed. */
@Internal
@NullMarked
package org.kith.storage.association.directory;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
