package org.kith.storage.standalone;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.rpc.NodeClient;
import org.kith.overlay.rpc.RefusedException;
import org.kith.overlay.transport.Endpoint;
import org.kith.storage.RdfPeer;
import org.kith.storage.standalone.Census.Introduction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joins a node to its overlay. Contacts are first asked which overlay they are in: two separately founded overlays each
 * claim to hold all records of every key, so merging them would silently lose some.
 */
final class Bootstrap {
    private static final Logger LOG = LoggerFactory.getLogger(Bootstrap.class);

    /** The head start of each candidate over the next. Mostly the first answers, and the others are never asked. */
    private static final Duration HEAD_START = Duration.ofMillis(50);

    private static final Duration BETWEEN_ROUNDS = Duration.ofSeconds(1);

    private final RdfPeer peer;
    private final OverlayMembership membership;
    private final @Nullable OverlayKey key;
    private final Executor blocking;
    private final Consumer<String> warnings;

    /** Why candidates were of no use, refusals first. */
    private final List<String> failures = new ArrayList<>();

    private boolean refused;

    Bootstrap(
            RdfPeer peer,
            OverlayMembership membership,
            @Nullable OverlayKey key,
            Executor blocking,
            Consumer<String> warnings) {
        this.peer = peer;
        this.membership = membership;
        this.key = key;
        this.blocking = blocking;
        this.warnings = warnings;
    }

    /** @param patience how long a new node keeps trying contacts that are not up yet */
    void run(List<Endpoint> contacts, Duration patience) throws InterruptedException {
        boolean isNew = membership.overlay().isEmpty();
        if (isNew && contacts.isEmpty()) {
            membership.found(standing());
        }
        Stopwatch waited = Stopwatch.createStarted();
        Optional<Peer> member = firstMember(contacts);
        while (member.isEmpty() && isNew && !contacts.isEmpty()) {
            if (refused || waited.elapsed().compareTo(patience) >= 0) {
                throw new KithException("cannot join: " + failures.get(0));
            }
            LOG.info("Waiting to join: {}", failures.get(0));
            failures.clear();
            Thread.sleep(BETWEEN_ROUNDS.toMillis());
            member = firstMember(contacts);
        }
        if (member.isEmpty()) {
            startAlone();
        } else {
            membership.remember(List.of(member.get()));
            peer.node().await(peer.join(List.of(member.get().address())));
        }
    }

    /** The first of the contacts and acquaintances to answer as a member, if any does. */
    private Optional<Peer> firstMember(List<Endpoint> contacts) throws InterruptedException {
        Iterator<Endpoint> candidates = Stream.concat(
                        contacts.stream(),
                        membership.acquaintances().stream().map(known -> Endpoint.parse(known.address())))
                .filter(other -> !other.address().equals(peer.node().peer().address()))
                .distinct()
                .iterator();
        CompletionService<Introduction> answers = new ExecutorCompletionService<>(blocking);
        IdentityHashMap<Future<Introduction>, Endpoint> asked = new IdentityHashMap<>();
        try {
            while (candidates.hasNext() || !asked.isEmpty()) {
                if (candidates.hasNext()) {
                    Endpoint other = candidates.next();
                    asked.put(answers.submit(() -> ask(other)), other);
                }
                Future<Introduction> answer = answers.poll(HEAD_START.toNanos(), TimeUnit.NANOSECONDS);
                Endpoint other = asked.remove(answer);
                Optional<Peer> member = other == null ? Optional.empty() : judge(answer, other, contacts);
                if (member.isPresent()) {
                    return member;
                }
            }
            return Optional.empty();
        } finally {
            asked.keySet().forEach(late -> late.cancel(true));
        }
    }

    private Optional<Peer> judge(Future<Introduction> answer, Endpoint other, List<Endpoint> contacts)
            throws InterruptedException {
        Introduction introduction;
        try {
            introduction = answer.get();
        } catch (ExecutionException e) {
            boolean refusal = e.getCause() instanceof RefusedException;
            refused |= refusal;
            failures.add(
                    refusal ? 0 : failures.size(),
                    String.valueOf(Futures.cause(e).getMessage()));
            return Optional.empty();
        }
        if (membership.overlay().isEmpty()) {
            if (!introduction.rule().equals(peer.placement().toString())) {
                throw new KithException("--join " + other + " is in an overlay whose --domain-rule is "
                        + introduction.rule() + ", not " + peer.placement() + "; give this node the same rule");
            }
            membership.enter(introduction.overlay(), standing());
        }
        if (introduction.overlay().equals(membership.overlay())) {
            return Optional.of(introduction.self());
        }
        if (contacts.contains(other)) {
            throw new KithException("--join " + other + " is in another overlay than this --data folder, and two"
                    + " overlays cannot merge; join with a new folder, and load the data again");
        }
        failures.add(other + " is in another overlay now");
        return Optional.empty();
    }

    private Standing standing() {
        return new Standing(peer.node().identity().domain(), peer.placement());
    }

    private Introduction ask(Endpoint other) {
        try (var caller = new NodeClient(other, key)) {
            Introduction introduction = caller.call(Census.WHO, Service.NOTHING);
            if (introduction.overlay().isEmpty()) {
                throw new KithException(other + " has not joined an overlay yet; wait for its 'ready'");
            }
            return introduction;
        }
    }

    /** Only a founder starts out with all keys. Any other node holds what it held, and refuses questions on the rest. */
    private void startAlone() {
        CompletableFuture<?> started =
                membership.isFounder() ? peer.found() : peer.node().found();
        peer.node().await(started);
        if (!failures.isEmpty()) {
            warnings.accept(
                    "starting alone, so answers are incomplete until the other nodes are back: " + failures.get(0));
        }
    }
}
