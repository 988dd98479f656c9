package org.kith.overlay.routing;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.LinkTable;
import org.kith.overlay.ring.Peer;

/**
 * What a routing scheme keeps.
 *
 * @param near links within the node's domain
 * @param far links to other domains
 * @param reach what neighbours are told of these tables, and keep in their {@link Link}
 */
@Internal
public record RoutingTables(LinkTable near, LinkTable far, long reach) {
    static final RoutingTables EMPTY = new RoutingTables(LinkTable.EMPTY, LinkTable.EMPTY, 0);

    public RoutingTables without(Peer peer) {
        return new RoutingTables(near.without(peer), far.without(peer), reach);
    }

    public Optional<Link> linkTo(Peer peer) {
        return Stream.of(near, far)
                .filter(table -> table.contains(peer))
                .map(table -> table.links().get(table.indexOf(peer.id())))
                .findFirst();
    }

    /** The tables of a node with one more link. */
    public RoutingTables with(Link link, Id self) {
        boolean isNear = link.peer().id().domain() == self.domain();
        LinkTable grown = LinkTable.of(Stream.concat((isNear ? near : far).links().stream(), Stream.of(link))
                .toList());
        return new RoutingTables(isNear ? grown : near, isNear ? far : grown, reach);
    }

    public List<Peer> peers() {
        return Stream.concat(near.peers().stream(), far.peers().stream()).toList();
    }
}
