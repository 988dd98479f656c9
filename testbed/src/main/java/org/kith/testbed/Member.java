package org.kith.testbed;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.ShareStore;
import org.kith.storage.RdfPeer;
import org.kith.storage.kb.KnowledgeBase;

/** One life of a testbed's node, and its place in the topology. A node that is started again is a new member. */
public final class Member {
    /** What stands in for the disk of a node that has no data folder. */
    @Internal
    public record Memory(KnowledgeBase base, ShareStore store) {}

    private final OverlayNode node;
    private final @Nullable RdfPeer peer;
    private final @Nullable Memory memory;
    private final int site;
    private volatile boolean joined;
    private boolean alive = true;
    private boolean closed;

    @Internal
    public Member(OverlayNode node, @Nullable RdfPeer peer, @Nullable Memory memory, int site) {
        this.node = node;
        this.peer = peer;
        this.memory = memory;
        this.site = site;
    }

    /** {@code n} and the site's id in the BRITE file; an added node has a higher number than any of those. */
    public String name() {
        return node.identity().name();
    }

    public Domain domain() {
        return node.identity().domain();
    }

    public Id id() {
        return node.identity().id();
    }

    public int site() {
        return site;
    }

    public boolean alive() {
        return alive;
    }

    /** Whether it has found its place and built its first tables. */
    public boolean hasJoined() {
        return joined;
    }

    public OverlayNode node() {
        return node;
    }

    /** For queries. Only in a testbed that has storage. */
    public RdfPeer peer() {
        if (peer == null) {
            throw new IllegalStateException("this testbed was launched without storage");
        }
        return peer;
    }

    @Internal
    public boolean hasStorage() {
        return peer != null;
    }

    @Internal
    public @Nullable Memory memory() {
        return memory;
    }

    /** As the first node of a new overlay. */
    @Internal
    public CompletableFuture<?> found() {
        return joining(peer == null ? node.found() : peer.found());
    }

    @Internal
    public CompletableFuture<?> join(Member contact) {
        return joining(node.join(List.of(contact.node.peer().address())));
    }

    /** If no contact answers it stays up alone, as a real node does, and holds only what it held before. */
    @Internal
    public CompletableFuture<?> rejoin(List<String> contacts) {
        return joining(
                contacts.isEmpty()
                        ? node.found()
                        : node.join(contacts)
                                .thenApply(done -> true)
                                .exceptionallyCompose(silence -> node.found().thenApply(done -> true)));
    }

    private CompletableFuture<?> joining(CompletableFuture<?> start) {
        return start.thenRun(() -> joined = true);
    }

    /** Goes on with what the node was doing before it last stopped. What cannot be finished now waits for a settle. */
    void resume() {
        if (peer != null) {
            peer.services().resume();
            var unused = peer.catchUp();
        }
    }

    CompletableFuture<?> leave() {
        return peer == null ? node.leave() : peer.leave();
    }

    void crash() {
        alive = false;
        if (memory == null) {
            close();
        } else {
            node.close();
        }
    }

    void close() {
        if (!closed) {
            closed = true;
            if (peer == null) {
                node.close();
            } else {
                peer.close();
            }
        }
    }
}
