package org.kith.overlay.ring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** An immutable set of links in id order, on primitive arrays because every hop searches one. */
public final class Table {
    public static final Table EMPTY = of(List.of());

    private final long[] ids;
    private final Peer[] peers;
    private final int[] micros;

    private Table(List<Link> sorted) {
        ids = new long[2 * sorted.size()];
        peers = new Peer[sorted.size()];
        micros = new int[sorted.size()];
        for (int i = 0; i < peers.length; i++) {
            peers[i] = sorted.get(i).peer();
            micros[i] = sorted.get(i).micros();
            ids[2 * i] = peers[i].id().domain();
            ids[2 * i + 1] = peers[i].id().position();
        }
    }

    /** Of several links with one id, the first is kept. */
    public static Table of(Collection<Link> links) {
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
        return new Table(sorted.subList(0, kept));
    }

    public static Table ofPeers(Collection<Peer> peers) {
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

    public List<Peer> peers() {
        return Collections.unmodifiableList(Arrays.asList(peers));
    }

    public List<Link> links() {
        return IntStream.range(0, size())
                .mapToObj(i -> new Link(peers[i], micros[i]))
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

    public Table without(Peer peer) {
        return contains(peer)
                ? new Table(links().stream()
                        .filter(link -> !link.peer().equals(peer))
                        .toList())
                : this;
    }

    /** The index of the peer that would own the key if these were all the nodes, or -1 when there is none. */
    public int nearest(long domain, long position) {
        if (size() == 0) {
            return -1;
        }
        int above = ceiling(domain, Long.MIN_VALUE);
        long after = domain(above % size());
        long before = domain((above + size() - 1) % size());
        return nearestIn(Ring.closer(before, after, domain) ? before : after, position);
    }

    /** The index of the peer nearest to a position on one domain's ring, or -1 when none is in that domain. */
    public int nearestIn(long domain, long position) {
        int start = start(domain);
        int end = end(domain);
        if (start == end) {
            return -1;
        }
        int above = ceiling(domain, position);
        int after = above == end ? start : above;
        int before = above == start ? end - 1 : above - 1;
        return Ring.closer(position(before), position(after), position) ? before : after;
    }

    /** Where a domain's peers begin. */
    public int start(long domain) {
        return ceiling(domain, Long.MIN_VALUE);
    }

    /** Where a domain's peers end, exclusive. */
    public int end(long domain) {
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
