package org.kith.testbed.topology;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.kith.overlay.KithException;

/**
 * Grows one flat graph. It uses {@link Random} and {@link StrictMath}, whose results Java fixes, so that a seed names
 * the same topology everywhere.
 */
final class Growth {
    private static final int POINTS = Site.PLANE_KM * Site.PLANE_KM;
    private static final long MAX_EDGES = 10_000_000;

    /** At the stock beta one draw in five is accepted, so this many refusals mean that few candidates are near. */
    private static final int DRAWS = 200;

    private final Random random;
    private final List<Site> sites = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();
    private final LongSet linked = new LongOpenHashSet();

    /** Places the nodes on distinct whole points of the plane. */
    Growth(int nodes, Random random) {
        this.random = random;
        IntSet taken = new IntOpenHashSet(nodes);
        while (sites.size() < nodes) {
            int x = random.nextInt(Site.PLANE_KM);
            int y = random.nextInt(Site.PLANE_KM);
            if (taken.add(x * Site.PLANE_KM + y)) {
                sites.add(new Site(sites.size(), x, y, Topology.NO_AS));
            }
        }
    }

    static void check(int nodes, int links) {
        if (nodes < 1 || nodes > POINTS) {
            throw new KithException("--nodes must be between 1 and the plane's " + POINTS + " points, not " + nodes);
        }
        if (links < 1) {
            throw new KithException("--links must be at least 1, not " + links);
        }
        if ((long) nodes * links > MAX_EDGES) {
            throw new KithException("--nodes times --links is over " + MAX_EDGES + " edges; lower one of them");
        }
    }

    static Edge edge(List<Site> sites, int from, int to) {
        return new Edge(from, to, sites.get(from).kmTo(sites.get(to)) / Site.KM_PER_MS, false);
    }

    /** The first nodes have no earlier ones to link to, so they add their links last, to later nodes. */
    Topology waxman(int links, double beta) {
        double reachKm = beta * Math.sqrt(2) * Site.PLANE_KM;
        int first = Math.min(links, sites.size() - 1);
        for (int node = first; node < sites.size(); node++) {
            for (int link = 0; link < first; link++) {
                linkNear(node, 0, node, reachKm);
            }
        }
        for (int node = 0; node < first; node++) {
            for (int link = 0; link < first; link++) {
                linkNear(node, first, sites.size(), reachKm);
            }
        }
        return Topology.linked(sites, edges, List.of());
    }

    /** Adds one link to a node of the range, weighted by exp(-km / reach), unless all are neighbours already. */
    private void linkNear(int node, int from, int until, double reachKm) {
        Site here = sites.get(node);
        for (int draw = 0; draw < DRAWS; draw++) {
            int other = from + random.nextInt(until - from);
            if (random.nextDouble() < StrictMath.exp(-here.kmTo(sites.get(other)) / reachKm) && link(node, other)) {
                return;
            }
        }
        // The Gumbel-max trick picks by the same weights in one pass, however small they are.
        int best = -1;
        double bestScore = Double.NEGATIVE_INFINITY;
        for (int other = from; other < until; other++) {
            double noise = -StrictMath.log(-StrictMath.log(random.nextDouble()));
            double score = noise * reachKm - here.kmTo(sites.get(other));
            if (score >= bestScore && !linked.contains(pair(node, other))) {
                best = other;
                bestScore = score;
            }
        }
        if (best >= 0) {
            link(node, best);
        }
    }

    Topology barabasiAlbert(int links) {
        int clique = Math.min(links + 1, sites.size());
        for (int node = 0; node < clique; node++) {
            for (int other = 0; other < node; other++) {
                link(node, other);
            }
        }
        for (int node = clique; node < sites.size(); node++) {
            int earlier = edges.size();
            while (edges.size() < earlier + links) {
                // A random end of a random edge is a node drawn in proportion to its degree.
                Edge edge = edges.get(random.nextInt(earlier));
                link(node, random.nextBoolean() ? edge.from() : edge.to());
            }
        }
        return Topology.linked(sites, edges, List.of());
    }

    /** False when the two are linked already. */
    private boolean link(int from, int to) {
        return linked.add(pair(from, to)) && edges.add(edge(sites, from, to));
    }

    private static long pair(int one, int other) {
        return (long) Math.min(one, other) << 32 | Math.max(one, other);
    }
}
