package org.kith.storage;

/**
 * What it took to make a knowledge base equal to some quads.
 *
 * @param added quads that were new to it
 * @param removed quads that it held, and no longer does
 */
public record ReplaceReport(long added, long removed) {}
