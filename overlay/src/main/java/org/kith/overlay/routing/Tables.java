package org.kith.overlay.routing;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Link;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Table;

/**
 * What a routing scheme keeps.
 *
 * @param near links within the node's domain
 * @param far links to other domains
 * @param reach what neighbours are told of these tables, and keep in their {@link Link}
 */
@Internal
public record Tables(Table near, Table far, long reach) {
    static final Tables EMPTY = new Tables(Table.EMPTY, Table.EMPTY, 0);

    public Tables without(Peer peer) {
        return new Tables(near.without(peer), far.without(peer), reach);
    }

    public Optional<Link> linkTo(Peer peer) {
        return Stream.of(near, far)
                .filter(table -> table.contains(peer))
                .map(table -> table.links().get(table.indexOf(peer.id())))
                .findFirst();
    }

    /** The tables of a node with one more link. */
    public Tables with(Link link, Id self) {
        boolean isNear = link.peer().id().domain() == self.domain();
        Table grown = Table.of(Stream.concat((isNear ? near : far).links().stream(), Stream.of(link))
                .toList());
        return new Tables(isNear ? grown : near, isNear ? far : grown, reach);
    }

    public List<Peer> peers() {
        return Stream.concat(near.peers().stream(), far.peers().stream()).toList();
    }
}
