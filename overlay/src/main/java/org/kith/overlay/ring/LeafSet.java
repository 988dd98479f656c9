package org.kith.overlay.ring;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.kith.overlay.Internal;

/**
 * The neighbours that make routing correct, one kind for each step of ownership. <em>Leaves</em> are the four nodes on
 * either side on the domain's own ring. <em>Bridges</em> are three nodes on either side on the ring of domains, and
 * count against the far table's size. Immutable.
 */
@Internal
public final class LeafSet {
    public static final int SIDE = 4;
    public static final int BRIDGES = 6;

    /** Two, so that one crash does not hide a domain. The third bridge of a side outlives the whole domain. */
    private static final int BRIDGES_PER_DOMAIN = 2;

    private final Id self;
    private final LinkTable leaves;
    private final LinkTable bridges;
    private final List<Peer> peers;
    private final Cell cell;
    private final Arc positionsInReach;
    private final Arc domainsInReach;

    private LeafSet(Id self, LinkTable leaves, LinkTable bridges) {
        this.self = self;
        this.leaves = leaves;
        this.bridges = bridges;
        peers = ImmutableList.<Peer>builder()
                .addAll(leaves.peers())
                .addAll(bridges.peers())
                .build();
        cell = new Cell(
                Arc.around(adjacentDomain(false), self.domain(), adjacentDomain(true)),
                Arc.around(adjacentPosition(false), self.position(), adjacentPosition(true)));
        positionsInReach = reach(leaves, SIDE, leaves::position);
        domainsInReach = reach(bridges, BRIDGES / 2, bridges::domain);
    }

    /** From the farthest member on one side to the farthest on the other, or the whole ring while there is room. */
    private Arc reach(LinkTable members, int side, IntToLongFunction point) {
        Arc whole = new Arc(Long.MIN_VALUE, Long.MAX_VALUE);
        if (members.size() < 2 * side) {
            return whole;
        }
        int above = members.ceiling(self.domain(), self.position());
        long first = point.applyAsLong((above + side) % members.size());
        long last = point.applyAsLong((above + side - 1) % members.size());
        return first == last ? whole : new Arc(first, last);
    }

    /** The leaf set that a node would have if the candidates were all the nodes. Of equal ids the first counts. */
    public static LeafSet of(Id self, Collection<Peer> candidates) {
        return new LeafSet(self, LinkTable.EMPTY, LinkTable.EMPTY).with(candidates);
    }

    /** In each domain the nodes nearest to this one's position, which spreads the work of being a bridge. */
    private static List<Peer> bridges(Id self, LinkTable others, boolean clockwise) {
        List<Peer> chosen = new ArrayList<>();
        long domain = self.domain();
        for (int seen = 0; seen < others.size() && chosen.size() < BRIDGES / 2; ) {
            domain = others.domainAfter(domain, clockwise);
            List<Peer> members = new ArrayList<>(others.peers().subList(others.start(domain), others.end(domain)));
            members.sort(Peer.nearestTo(new Id(domain, self.position())));
            int wanted = Math.min(BRIDGES_PER_DOMAIN, BRIDGES / 2 - chosen.size());
            chosen.addAll(members.subList(0, Math.min(wanted, members.size())));
            seen += members.size();
        }
        return chosen;
    }

    /** The leaf set after meeting these peers; the same object if nothing changes. A known id takes its new address. */
    public LeafSet with(Collection<Peer> met) {
        List<Peer> own = new ArrayList<>();
        List<Peer> foreign = new ArrayList<>();
        for (Peer peer : met) {
            if (mayAdmit(peer.id()) && !contains(peer)) {
                (peer.id().domain() == self.domain() ? own : foreign).add(peer);
            }
        }
        if (own.isEmpty() && foreign.isEmpty()) {
            return this;
        }
        LeafSet next = new LeafSet(
                self, own.isEmpty() ? leaves : leavesWith(own), foreign.isEmpty() ? bridges : bridgesWith(foreign));
        return next.peers.equals(peers) ? this : next;
    }

    private LinkTable leavesWith(List<Peer> candidates) {
        candidates.addAll(leaves.peers());
        return LinkTable.ofPeers(LinkTable.ofPeers(candidates).around(self, SIDE));
    }

    private LinkTable bridgesWith(List<Peer> candidates) {
        candidates.addAll(bridges.peers());
        LinkTable others = LinkTable.ofPeers(candidates);
        List<Peer> chosen = bridges(self, others, true);
        chosen.addAll(bridges(self, others, false));
        return LinkTable.ofPeers(chosen);
    }

    /** A quick test that turns most candidates away: those that are no nearer than the members. */
    public boolean mayAdmit(Id id) {
        if (id.domain() == self.domain()) {
            return id.position() != self.position() && positionsInReach.contains(id.position());
        }
        if (!domainsInReach.contains(id.domain())) {
            return false;
        }
        int start = bridges.start(id.domain());
        int end = bridges.end(id.domain());
        boolean outermost = id.domain() == domainsInReach.first() || id.domain() == domainsInReach.last();
        boolean admits = end - start < (outermost ? 1 : BRIDGES_PER_DOMAIN);
        for (int bridge = start; bridge < end; bridge++) {
            admits |= !Ring.closer(bridges.position(bridge), id.position(), self.position());
        }
        return admits;
    }

    public LeafSet without(Peer peer) {
        return contains(peer) ? new LeafSet(self, leaves.without(peer), bridges.without(peer)) : this;
    }

    public boolean contains(Peer peer) {
        return (peer.id().domain() == self.domain() ? leaves : bridges).contains(peer);
    }

    /** Where on its own ring a node would have to be, to become a leaf. */
    public Arc positionsInReach() {
        return positionsInReach;
    }

    /** The same for the domain of a bridge. */
    public Arc domainsInReach() {
        return domainsInReach;
    }

    public Id self() {
        return self;
    }

    public LinkTable leaves() {
        return leaves;
    }

    public LinkTable bridges() {
        return bridges;
    }

    /** Leaves, then bridges. */
    public List<Peer> peers() {
        return peers;
    }

    /** The keys that this node owns, as far as it knows. */
    public Cell cell() {
        return cell;
    }

    /** The next populated domain in one direction; this node's own if there is no other. */
    public long adjacentDomain(boolean clockwise) {
        return bridges.size() == 0 ? self.domain() : bridges.domainAfter(self.domain(), clockwise);
    }

    private long adjacentPosition(boolean clockwise) {
        int above = leaves.ceiling(self.domain(), self.position());
        return leaves.size() == 0
                ? self.position()
                : leaves.position(Math.floorMod(clockwise ? above : above - 1, leaves.size()));
    }
}
