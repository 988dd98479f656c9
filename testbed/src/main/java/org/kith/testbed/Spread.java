package org.kith.testbed;

import java.util.Locale;

/** Which nodes' knowledge bases a load goes into. */
public enum Spread {
    /** All into the node that loads. */
    NONE,
    /** Each file into another node, in turn. */
    FILE,
    /** Over all nodes, by a hash of the subject. */
    HASH,
    /** Over all nodes, so that entities that are closely linked stay together. */
    COMMUNITY;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
