package org.kith.storage;

/** What the overlay gets to hold of a knowledge base. */
public enum Sharing {
    /** A copy of every quad. */
    PUBLISH,
    /** Only which terms it mentions, and how often. Literals are left out. */
    KEEP_LOCAL
}
