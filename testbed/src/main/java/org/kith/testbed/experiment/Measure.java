package org.kith.testbed.experiment;

import java.util.Locale;

/** What a run can measure. The constant's name in lower case heads its CSV column. */
enum Measure {
    HOPS_ANY("any node", "mean hops", 3),
    HOPS_SAME_DOMAIN("same domain", "mean hops", 3),
    HOPS_DOMAIN_AGAIN("last domain again", "mean hops", 3),
    GEODESIC("geodesic", "mean hops", 3),
    CLUSTERING("clustering", "clustering coefficient", 4),
    STRETCH("stretch", "route's delay over direct delay", 2),
    DEGREE("neighbours", "neighbours per node", 1),
    STATE_BYTES("state, B", "bytes per node", 0),
    UPKEEP_BYTES_PER_SECOND("upkeep, B/s", "bytes per node and second", 1),
    PERCENT_DELIVERED("delivered, %", "delivered, %", 2),
    PERCENT_CONNECTED("connected, %", "pairs with a path, %", 2),
    PERCENT_FIRST_TRY("first try, %", "delivered, %", 2),
    PERCENT_WITH_RETRIES("with retries, %", "delivered, %", 2),
    PERCENT_FIRST_TRY_REPAIRED("repaired, first try, %", "delivered, %", 2),
    PERCENT_WITH_RETRIES_REPAIRED("repaired, with retries, %", "delivered, %", 2),
    PERCENT_CORRECT("correct, %", "lookups, %", 2),
    PERCENT_AGREED("agreed, %", "lookups, %", 2),
    LOOKUP_MILLIS("mean, ms", "milliseconds", 0),
    LOOKUP_MILLIS_P99("99th percentile, ms", "milliseconds", 0),
    SECONDS_TO_STABILITY("to stability, s", "seconds", 1),
    HOPS_REPAIRED("repaired, hops", "mean hops", 2),
    PERCENT_RECALL("recall, %", "paths found, %", 1),
    QUERY_MESSAGES("messages", "messages per search", 0),
    QUERY_KILOBYTES("kB", "kB per search", 1),
    QUERY_MILLIS("ms", "simulated ms per search", 0),
    ENTITIES_VISITED("entities", "entities per search", 0),
    PERCENT_FETCHED("fetched, %", "edges per search, % of all", 2),
    PERCENT_IN_BORDERS("in borders, %", "entities in several knowledge bases, %", 1),
    LOOKUP_HOPS("lookup hops", "mean hops", 2),
    SETUP_MESSAGES("setup messages", "messages in all", 0),
    SETUP_KILOBYTES("setup, kB", "kB in all", 0),
    MESSAGES_PER_JOIN("join", "messages", 1),
    MESSAGES_PER_LEAVE("leave", "messages", 1);

    final String label;
    final String unit;
    final int decimals;

    Measure(String label, String unit, int decimals) {
        this.label = label;
        this.unit = unit;
        this.decimals = decimals;
    }

    String column() {
        return name().toLowerCase(Locale.ROOT);
    }
}
