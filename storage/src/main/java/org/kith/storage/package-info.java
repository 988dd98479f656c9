/** A peer of the RDF store: the one class that a program needs to publish and to query. */
@NullMarked
package org.kith.storage;

import org.jspecify.annotations.NullMarked;
