package org.kith.overlay.link;

/** What a listener tells a dialler whose frame it will not take. It cannot be sealed, so it only ever ends a handshake. */
enum Refusal {
    VERSION(Drop.VERSION, "speaks another version of the protocol"),
    OTHER_KEY(Drop.KEY, "has another key; give --key the same file on both sides"),
    KEY_NEEDED(Drop.KEY, "needs a key; give --key the overlay's key file"),
    NO_KEY(Drop.KEY, "runs without a key; leave --key out, or start that node with it"),
    NO_SEAL(Drop.STALE, "no longer knows this connection, as after a restart");

    private final Drop reason;
    private final String message;

    Refusal(Drop reason, String message) {
        this.reason = reason;
        this.message = message;
    }

    DroppedException received() {
        return new DroppedException(reason, message, true);
    }
}
