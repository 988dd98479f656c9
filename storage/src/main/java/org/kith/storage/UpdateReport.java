package org.kith.storage;

/**
 * What an update did to a knowledge base.
 *
 * @param inserted quads that were new to it
 * @param deleted quads that it held, and no longer does
 * @param keptByOthers quads that the update would delete, but that stay because other peers publish them
 */
public record UpdateReport(long inserted, long deleted, long keptByOthers) {}
