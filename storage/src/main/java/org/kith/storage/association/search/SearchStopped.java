package org.kith.storage.association.search;

/** Ends a search early. What it has gathered is still valid, and the message says why it may be incomplete. */
final class SearchStopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    SearchStopped(String why) {
        super(why, null, false, false);
    }
}
