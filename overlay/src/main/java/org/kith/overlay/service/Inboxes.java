package org.kith.overlay.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;

/** The messages that wait at one peer. For the node's thread only. */
final class Inboxes {
    static final Service<Letter, Receipt> SERVICE = Service.of(ServiceId.PIPE_DELIVERY, Letter.class, Receipt.class);

    /** Far more than can arrive in the minute for which a sender repeats itself, unless someone empties the inbox. */
    private static final int REMEMBERED = 16 * Pipes.INBOX_SIZE;

    /** The time tells a sender's messages from those before its restart. */
    record Stamp(Id sender, long nanos, long serial) {}

    record Letter(Stamp stamp, Pipe pipe, Pipes.Message message) {}

    enum Fate {
        TAKEN,
        FULL,
        CLOSED,
        /** Another peer owns the listener's id now. */
        GONE
    }

    record Receipt(Fate fate) {}

    private final Services services;
    private final ListMultimap<Pipe, Pipes.Message> waiting = ArrayListMultimap.create();
    private final ListMultimap<Pipe, CompletableFuture<Boolean>> watchers = ArrayListMultimap.create();
    private final Set<Stamp> seen = new LinkedHashSet<>();
    private long serial;

    Inboxes(Services services) {
        this.services = services;
    }

    Letter write(Pipe pipe, String text) {
        Contact self = services.self();
        var stamp = new Stamp(self.peer().id(), services.node().host().network().nanos(), serial++);
        return new Letter(stamp, pipe, new Pipes.Message(self, text));
    }

    CompletableFuture<List<Receipt>> accept(List<Question<Letter>> letters) {
        return services.withPortfolio(portfolio -> completedFuture(letters.stream()
                .map(letter -> new Receipt(accept(letter.span().first(), letter.content(), portfolio)))
                .toList()));
    }

    private Fate accept(Id to, Letter letter, OwnAdvertisements portfolio) {
        if (!to.equals(services.node().identity().id())) {
            return Fate.GONE;
        }
        if (seen.contains(letter.stamp)) {
            return Fate.TAKEN;
        }
        if (!isOpen(letter.pipe, portfolio)) {
            return Fate.CLOSED;
        }
        if (waiting.get(letter.pipe).size() >= Pipes.INBOX_SIZE) {
            return Fate.FULL;
        }
        seen.add(letter.stamp);
        if (seen.size() > REMEMBERED) {
            seen.remove(seen.iterator().next());
        }
        waiting.put(letter.pipe, letter.message);
        watchers.removeAll(letter.pipe).forEach(watcher -> watcher.complete(true));
        return Fate.TAKEN;
    }

    static boolean isOpen(Pipe pipe, OwnAdvertisements portfolio) {
        return pipe.equals(Pipe.TALK) || portfolio.holds(AdvertisementLease.Title.of(pipe));
    }

    CompletableFuture<Boolean> arrival(Pipe pipe, Duration patience) {
        if (waiting.containsKey(pipe)) {
            return completedFuture(true);
        }
        var watcher = new CompletableFuture<Boolean>();
        watchers.put(pipe, watcher);
        services.node().host().schedule(patience.toNanos(), () -> {
            watchers.remove(pipe, watcher);
            watcher.complete(false);
        });
        return watcher;
    }

    List<Pipes.Message> peek(Pipe pipe) {
        return List.copyOf(waiting.get(pipe));
    }

    List<Pipes.Message> take(Pipe pipe) {
        return waiting.removeAll(pipe);
    }
}
