package org.kith.overlay.message;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.wire.Payload;
import org.kith.overlay.wire.Tag;

/** A request goes either straight to a peer or to the owners of keys; its replies go straight back. */
@Internal
public sealed interface Message {
    /** The id that the asker gave the request. */
    long request();

    /** A question for one peer. */
    @Tag(1)
    record Call(long request, int service, Payload question) implements Message {}

    /** The answer to a {@link Call}, or why there is none. */
    @Tag(2)
    record Return(
            long request,
            @Nullable Payload answer,
            @Nullable String refusal) implements Message {}

    /**
     * Questions on their way to the owners of their keys. Each node splits them by next hop.
     *
     * @param careful whether each node checks that the next one lives, as is done when a request is repeated
     * @param fencingToken rises whenever the origin has done with all its earlier writes
     */
    @Tag(3)
    record Routed(
            long request, int service, Peer origin, List<Item> items, Trail trail, boolean careful, long fencingToken)
            implements Message {
        public Routed with(List<Item> someItems, Trail newTrail) {
            return new Routed(request, service, origin, someItems, newTrail, careful, fencingToken);
        }
    }

    /**
     * One owner's answers to the items of a {@link Routed} that reached it.
     *
     * @param refusal why it cannot answer; the items then only say which keys are meant
     */
    @Tag(4)
    record Delivered(
            long request,
            List<Item> items,
            Trail trail,
            @Nullable String refusal) implements Message {}
}
