/** Reads RDF files, as people really publish them, into quads that are ready to be stored. */
@NullMarked
package org.kith.storage.read;

import org.jspecify.annotations.NullMarked;
