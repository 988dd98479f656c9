/** The byte form of RDF terms, as stored in the index and sent on the wire. */
@Internal
@NullMarked
package org.kith.storage.term;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
