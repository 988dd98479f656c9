package org.kith.overlay.service;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Meter;
import org.kith.overlay.service.Advertisement.Attribute;

/**
 * Messages between the members of a group. One that is reported as delivered is in the listener's inbox exactly once.
 * Inboxes are in memory, but a peer that restarts, on any address, listens on its pipes again.
 */
public interface Pipes {
    /** The most that a message may take in UTF-8. */
    int MOST_BYTES = 64 << 10;

    /** An inbox with so many messages takes no more. */
    int INBOX_SIZE = 1000;

    record Message(Contact from, String text) {}

    /**
     * What became of a message.
     *
     * @param reached the listeners that have it
     * @param gaps why the others may not, in words for users
     */
    record Delivery(List<Contact> reached, List<String> gaps) {}

    /** Starts to listen, and advertises that. Fails if the pipe is open elsewhere with the other type. */
    CompletableFuture<?> open(Pipe pipe, Pipe.Type type, List<Attribute> attributes, Meter meter);

    /** Stops listening, and says whether the peer did. What has arrived can still be taken. */
    CompletableFuture<Boolean> close(Pipe pipe, Meter meter);

    /** Fails if nobody has opened the pipe. */
    CompletableFuture<Delivery> send(Pipe pipe, String text, Meter meter);

    /** Sends to one peer's {@link Pipe#TALK}. */
    CompletableFuture<Delivery> talk(Contact to, String text, Meter meter);

    /** Completes as soon as a message waits, or after the patience. It takes nothing, so it is safe to abandon. */
    CompletableFuture<?> arrival(Pipe pipe, Duration patience);

    /** The messages that wait, oldest first. They stay. */
    CompletableFuture<List<Message>> peek(Pipe pipe);

    /** Empties the inbox, oldest first. Fails if it is empty and the peer does not listen on the pipe. */
    CompletableFuture<List<Message>> take(Pipe pipe);
}
