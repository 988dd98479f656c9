/** RDF terms: their byte form, as stored in the index and sent on the wire, and what they may hold. */
@Internal
@NullMarked
package org.kith.storage.term;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;
