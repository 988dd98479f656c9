package org.kith.storage.read;

import org.apache.jena.sparql.core.Quad;

/**
 * Some of the quads that were read: each once, those of one subject adjacent, and in the same order every time. The
 * default graph is {@link Quad#defaultGraphIRI}. Any thread may iterate, until the {@link Documents} are closed.
 */
public interface Part extends Iterable<Quad> {
    long size();
}
