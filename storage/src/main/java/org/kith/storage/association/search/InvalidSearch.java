package org.kith.storage.association.search;

/** A fault in the question itself. It ends a search, where any other failure only leaves a gap in the answer. */
public interface InvalidSearch {}
