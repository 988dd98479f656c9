/** Which entities each knowledge base shares with which others, kept current as they change. */
@Internal
@NullMarked
package org.kith.storage.association.baseline.gateway;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
