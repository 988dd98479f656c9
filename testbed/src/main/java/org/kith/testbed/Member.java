package org.kith.testbed;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Presumption;
import org.kith.storage.RdfPeer;

/** One node of a testbed, and its place in the topology. */
public final class Member {
    private final OverlayNode node;
    private final @Nullable RdfPeer peer;
    private final int site;

    Member(OverlayNode node, @Nullable RdfPeer peer, int site) {
        this.node = node;
        this.peer = peer;
        this.site = site;
    }

    /** {@code n} and the site's id in the BRITE file. */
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

    CompletableFuture<?> start(@Nullable Member contact) {
        if (contact != null) {
            return node.join(List.of(contact.node.peer().address()));
        }
        return peer == null ? node.found() : peer.found();
    }

    /** A whole round of upkeep, and any hand-over that is due. */
    CompletableFuture<?> settle() {
        RdfPeer storing = peer;
        return storing == null
                ? node.refresh()
                : node.refresh().thenCompose(done -> storing.share().settle(Presumption.NONE, false));
    }

    void close() {
        if (peer == null) {
            node.close();
        } else {
            peer.close();
        }
    }
}
