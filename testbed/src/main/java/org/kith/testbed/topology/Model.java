package org.kith.testbed.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.kith.overlay.KithException;

/** A recipe for topologies, as BRITE has them: uniform placement on 1000 by 1000 km, and incremental growth. */
public sealed interface Model {
    /** A connected topology. The same seed gives the same one on every machine. */
    Topology generate(long seed);

    /**
     * Each new node links to earlier ones, near ones by preference. BRITE's alpha is left out, as it changes only how
     * often BRITE draws again.
     *
     * @param links how many links each node adds
     * @param beta a link's chance falls by a factor of e over this share of the plane's diagonal
     */
    record Waxman(int nodes, int links, double beta) implements Model {
        public Waxman {
            Growth.check(nodes, links);
            if (!(beta > 0 && beta <= 1)) {
                throw new KithException("--beta must be above 0 and at most 1, not " + beta);
            }
        }

        @Override
        public Topology generate(long seed) {
            return new Growth(nodes, new Random(seed)).waxman(links, beta);
        }
    }

    /**
     * Each new node links to earlier ones in proportion to their degree, which gives a power law.
     *
     * @param links how many links each node adds
     */
    record BarabasiAlbert(int nodes, int links) implements Model {
        public BarabasiAlbert {
            Growth.check(nodes, links);
        }

        @Override
        public Topology generate(long seed) {
            return new Growth(nodes, new Random(seed)).barabasiAlbert(links);
        }
    }

    /**
     * A Waxman graph of autonomous systems, a Waxman graph of routers for each, and one link between random routers for
     * each link between two systems. As in BRITE, every system spreads over the whole plane.
     *
     * @param routers the size and shape of all routers together, which are shared evenly among the systems
     */
    record TopDown(int ases, Waxman routers) implements Model {
        public TopDown {
            if (ases < 1 || ases > routers.nodes()) {
                throw new KithException("--ases must be between 1 and the " + routers.nodes() + " nodes, not " + ases);
            }
        }

        @Override
        public Topology generate(long seed) {
            var random = new Random(seed);
            Topology systems = new Growth(ases, random).waxman(routers.links(), routers.beta());
            List<Site> sites = new ArrayList<>();
            List<Edge> edges = new ArrayList<>();
            for (int as = 0; as < ases; as++) {
                int first = firstRouter(as);
                Topology inside = new Growth(size(as), random).waxman(routers.links(), routers.beta());
                for (int site = 0; site < inside.size(); site++) {
                    sites.add(new Site(first + site, inside.x(site), inside.y(site), as));
                }
                for (Edge edge : inside.edges()) {
                    edges.add(Growth.edge(sites, first + edge.from(), first + edge.to()));
                }
            }
            for (Edge edge : systems.edges()) {
                edges.add(Growth.edge(sites, anyRouter(edge.from(), random), anyRouter(edge.to(), random)));
            }
            return Topology.linked(sites, edges, List.of());
        }

        private int firstRouter(int as) {
            return (int) ((long) as * routers.nodes() / ases);
        }

        private int size(int as) {
            return firstRouter(as + 1) - firstRouter(as);
        }

        private int anyRouter(int as, Random random) {
            return firstRouter(as) + random.nextInt(size(as));
        }
    }
}
