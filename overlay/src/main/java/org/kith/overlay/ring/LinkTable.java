package org.kith.overlay.ring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.kith.overlay.Internal;

/** An immutable set of links in id order, on primitive arrays because every hop searches one. */
@Internal
public final class LinkTable {
    public static final LinkTable EMPTY = of(List.of());

    private final long[] ids;
    private final Peer[] peers;
    private final int[] micros;
    private final long[] reaches;
    private final boolean oneDomain;

    private LinkTable(List<Link> sorted) {
        ids = new long[2 * sorted.size()];
        peers = new Peer[sorted.size()];
        micros = new int[sorted.size()];
        reaches = new long[sorted.size()];
        for (int i = 0; i < peers.length; i++) {
            peers[i] = sorted.get(i).peer();
            micros[i] = sorted.get(i).micros();
            reaches[i] = sorted.get(i).reach();
            ids[2 * i] = peers[i].id().domain();
            ids[2 * i + 1] = peers[i].id().position();
        }
        oneDomain = peers.length > 0 && ids[0] == ids[ids.length - 2];
    }

    /** Of several links with one id, the first is kept. */
    public static LinkTable of(Collection<Link> links) {
        List<Link> sorted = new ArrayList<>(links);
        sorted.sort((a, b) -> a.peer().id().compareTo(b.peer().id()));
        int kept = 0;
        for (int i = 0; i < sorted.size(); i++) {
            if (i == 0
                    || !sorted.get(i)
                            .peer()
                            .id()
                            .equals(sorted.get(kept - 1).peer().id())) {
                sorted.set(kept++, sorted.get(i));
            }
        }
        return new LinkTable(sorted.subList(0, kept));
    }

    public static LinkTable ofPeers(Collection<Peer> peers) {
        return of(peers.stream().map(Link::to).toList());
    }

    public int size() {
        return peers.length;
    }

    public Peer peer(int index) {
        return peers[index];
    }

    public long domain(int index) {
        return ids[2 * index];
    }

    public long position(int index) {
        return ids[2 * index + 1];
    }

    public int micros(int index) {
        return micros[index];
    }

    public long reach(int index) {
        return reaches[index];
    }

    public List<Peer> peers() {
        return Collections.unmodifiableList(Arrays.asList(peers));
    }

    public List<Link> links() {
        return IntStream.range(0, size())
                .mapToObj(i -> new Link(peers[i], micros[i], reaches[i]))
                .toList();
    }

    /** The index of the id, or -1. */
    public int indexOf(Id id) {
        int index = ceiling(id.domain(), id.position());
        return index < size() && domain(index) == id.domain() && position(index) == id.position() ? index : -1;
    }

    public boolean contains(Peer peer) {
        int index = indexOf(peer.id());
        return index >= 0 && peers[index].equals(peer);
    }

    public LinkTable without(Peer peer) {
        return contains(peer)
                ? new LinkTable(links().stream()
                        .filter(link -> !link.peer().equals(peer))
                        .toList())
                : this;
    }

    /** The index of the peer that would own the key if these were all the nodes, or -1 when there is none. */
    public int nearest(long domain, long position) {
        if (size() == 0) {
            return -1;
        }
        if (oneDomain) {
            return nearestAmong(0, size(), position);
        }
        int above = start(domain);
        long after = domain(above == size() ? 0 : above);
        long before = domain((above == 0 ? size() : above) - 1);
        return nearestIn(Ring.closer(before, after, domain) ? before : after, position);
    }

    /** The index of the peer nearest to a position on one domain's ring, or -1 when none is in that domain. */
    public int nearestIn(long domain, long position) {
        int start = start(domain);
        int end = end(domain);
        return start == end ? -1 : nearestAmong(start, end, position);
    }

    private int nearestAmong(int start, int end, long position) {
        int above = ceiling(domain(start), position);
        int after = above == end ? start : above;
        int before = above == start ? end - 1 : above - 1;
        return Ring.closer(position(before), position(after), position) ? before : after;
    }

    /** The positions that are nearer to this peer than to any other of its domain in the table. */
    public Arc positions(int index) {
        int start = start(domain(index));
        int end = end(domain(index));
        return Arc.around(
                position(index == start ? end - 1 : index - 1),
                position(index),
                position(index == end - 1 ? start : index + 1));
    }

    /** So many peers on either side of an id that is not in the table. Where it has few, some come twice. */
    List<Peer> around(Id id, int side) {
        int above = ceiling(id.domain(), id.position());
        List<Peer> found = new ArrayList<>(2 * side);
        for (int step = -side; step < side && size() > 0; step++) {
            found.add(peers[Math.floorMod(above + step, size())]);
        }
        return found;
    }

    /** The next domain in one direction that has a peer in the table, which must not be empty. */
    public long domainAfter(long domain, boolean clockwise) {
        return domain(Math.floorMod(clockwise ? end(domain) : start(domain) - 1, size()));
    }

    /** Where a domain's peers begin. */
    int start(long domain) {
        return ceiling(domain, Long.MIN_VALUE);
    }

    /** Where a domain's peers end, exclusive. */
    int end(long domain) {
        return domain == Long.MAX_VALUE ? size() : start(domain + 1);
    }

    /** The first index whose id is not below the given one, or the size. */
    public int ceiling(long domain, long position) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (domain(middle) < domain || (domain(middle) == domain && position(middle) < position)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
