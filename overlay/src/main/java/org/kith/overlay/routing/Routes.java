package org.kith.overlay.routing;

import java.util.List;
import java.util.stream.Stream;
import org.kith.overlay.Internal;
import org.kith.overlay.message.Step;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Ring;

/** All that one node knows of the overlay, at one moment. */
@Internal
public record Routes(LeafSet leafSet, RoutingTables tables) {
    public static Routes alone(Id self) {
        return new Routes(LeafSet.of(self, List.of()), RoutingTables.EMPTY);
    }

    public Id self() {
        return leafSet.self();
    }

    /** The distinct nodes in the leaf set and both tables. Their number is the node's degree. */
    public List<Peer> neighbours() {
        return Stream.concat(leafSet.peers().stream(), tables.peers().stream())
                .distinct()
                .toList();
    }

    /** The neighbour nearest to a position that another node of this domain owns. */
    Peer nearestWithin(long position) {
        return nearer(leafSet.leaves(), tables.near(), self().domain(), position);
    }

    /** The neighbour with the best claim to a key that another domain hosts. */
    Peer nearestAcross(Id key) {
        return nearer(leafSet.bridges(), tables.far(), key.domain(), key.position());
    }

    private static Peer nearer(LinkTable sure, LinkTable extra, long domain, long position) {
        int a = sure.nearest(domain, position);
        int b = extra.nearest(domain, position);
        boolean extraWins = b >= 0
                && (extra.domain(b) == sure.domain(a)
                        ? Ring.closer(extra.position(b), sure.position(a), position)
                        : Ring.closer(extra.domain(b), sure.domain(a), domain));
        return extraWins ? extra.peer(b) : sure.peer(a);
    }

    /** The table in which a neighbour stands. */
    public Step.Via via(Peer peer) {
        if (peer.id().domain() != self().domain()) {
            return Step.Via.FAR_TABLE;
        }
        return leafSet.contains(peer) ? Step.Via.LEAF_SET : Step.Via.NEAR_TABLE;
    }
}
