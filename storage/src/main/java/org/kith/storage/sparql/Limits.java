package org.kith.storage.sparql;

/**
 * The sizes that evaluation keeps to.
 *
 * @param block how many rows go into one call at most
 * @param memory the budget that all rows which the query holds count against
 */
record Limits(int block, MemoryBudget memory) {
    static final Limits STANDARD = new Limits(16_384, MemoryBudget.PROCESS);
}
