package org.kith.overlay.transport;

/** Messages sent and their encoded size. */
public record Traffic(long messages, long bytes) {
    public Traffic since(Traffic earlier) {
        return new Traffic(messages - earlier.messages, bytes - earlier.bytes);
    }
}
