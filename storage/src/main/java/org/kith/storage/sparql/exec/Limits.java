package org.kith.storage.sparql.exec;

import org.kith.storage.sparql.row.MemoryBudget;

/**
 * The sizes that evaluation keeps to.
 *
 * @param block how many rows go into one call at most
 * @param memory the budget that all rows which the query holds count against
 */
public record Limits(int block, MemoryBudget memory) {
    public static final Limits STANDARD = new Limits(16_384, MemoryBudget.PROCESS);
}
