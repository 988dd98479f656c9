package org.kith.storage.standalone;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.state.StateFile;
import org.kith.overlay.wire.Codec;
import org.kith.storage.index.Placement;

/**
 * Which overlay a folder belongs to, and whom its node has known there. A leaf set forgets those who fall silent, but
 * they are the ones to look for after an outage. Kept in {@code overlay.db}.
 */
final class OverlayMembership implements AutoCloseable {
    static final String FILE = "overlay.db";

    private static final String KEY = "affiliation";
    private static final Codec<State> STATE = Codec.of(State.class);

    /** A whole leaf set, and some who were in it before. */
    private static final int MOST_ACQUAINTANCES = 32;

    /** @param acquaintances those last seen first */
    private record State(String overlay, boolean founder, List<Peer> acquaintances, String domain, String rule) {}

    private final StateFile database;
    private volatile State state;

    OverlayMembership(Path folder) {
        if (Files.exists(folder.resolve("share.db"))) {
            require(folder, FILE);
        }
        database = StateFile.open(folder.resolve(FILE));
        state = Objects.requireNonNullElse(database.read(KEY, STATE), new State("", false, List.of(), "", ""));
        try {
            if (!state.overlay().isEmpty()) {
                require(folder, "node.db");
                require(folder, "share.db");
            }
        } catch (KithException e) {
            database.close();
            throw e;
        }
    }

    /** A founder that had lost its records would treat its empty store as complete. */
    private static void require(Path folder, String file) {
        if (!Files.exists(folder.resolve(file))) {
            throw new KithException(
                    folder + " is damaged: " + file + " is missing; put it back, or name another folder");
        }
    }

    /** The random name that the overlay's first node drew; empty until the folder belongs to one. */
    String overlay() {
        return state.overlay();
    }

    boolean isFounder() {
        return state.founder();
    }

    List<Peer> acquaintances() {
        return state.acquaintances();
    }

    Optional<Standing> standing() {
        State now = state;
        return now.overlay().isEmpty()
                ? Optional.empty()
                : Optional.of(new Standing(new Domain(now.domain()), Placement.parse(now.rule())));
    }

    void found(Standing standing) {
        enter(UUID.randomUUID().toString(), true, standing);
    }

    void enter(String overlay, Standing standing) {
        enter(overlay, false, standing);
    }

    private void enter(String overlay, boolean founder, Standing standing) {
        store(new State(
                overlay,
                founder,
                List.of(),
                standing.domain().iri(),
                standing.rule().text()));
    }

    synchronized void remember(List<Peer> peers) {
        Set<Id> seen = new HashSet<>();
        List<Peer> all = Stream.concat(peers.stream(), acquaintances().stream())
                .filter(peer -> seen.add(peer.id()))
                .limit(MOST_ACQUAINTANCES)
                .toList();
        store(new State(overlay(), isFounder(), all, state.domain(), state.rule()));
    }

    private synchronized void store(State next) {
        if (!next.equals(state)) {
            database.write(KEY, STATE, next);
            database.commit();
            state = next;
        }
    }

    @Override
    public synchronized void close() {
        database.close();
    }
}
