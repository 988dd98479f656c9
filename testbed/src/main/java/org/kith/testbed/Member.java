package org.kith.testbed;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;

/** One node of a testbed, and its place in the topology. */
public final class Member {
    private final OverlayNode node;
    private final int site;

    Member(OverlayNode node, int site) {
        this.node = node;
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

    CompletableFuture<?> start(@Nullable Member contact) {
        return contact == null
                ? node.found()
                : node.join(List.of(contact.node.peer().address()));
    }

    void close() {
        node.close();
    }
}
