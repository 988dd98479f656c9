package org.kith.testbed.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.LinkDelay;

/** Sites, numbered from 0, and the links between them. Immutable and thread-safe. */
public final class Topology {
    /** What {@link #as} gives for a site that is in no autonomous system. */
    public static final int NO_AS = -1;

    private static final double NANOS_PER_KM = 1e6 / Site.KM_PER_MS;

    private final List<Site> sites;
    private final List<Edge> edges;
    private final List<String> warnings;

    /** Whether every site reaches every other in a straight line, without links. */
    private final boolean plane;

    private Topology(List<Site> sites, List<Edge> edges, List<String> warnings, boolean plane) {
        this.sites = List.copyOf(sites);
        this.edges = List.copyOf(edges);
        this.warnings = List.copyOf(warnings);
        this.plane = plane;
    }

    static Topology linked(List<Site> sites, List<Edge> edges, List<String> warnings) {
        return new Topology(sites, edges, warnings, false);
    }

    /** Sites at random on a plane of 1000 by 1000 km, with no links: messages go straight, at the speed of light. */
    public static Topology plane(int nodes, long seed) {
        if (nodes < 1) {
            throw new KithException("--nodes must be at least 1, not " + nodes);
        }
        // Salted, so that places do not follow whatever else the caller draws from this seed.
        var random = new SplittableRandom(seed ^ "plane".hashCode());
        List<Site> sites = new ArrayList<>(nodes);
        for (int id = 0; id < nodes; id++) {
            sites.add(new Site(id, random.nextDouble() * Site.PLANE_KM, random.nextDouble() * Site.PLANE_KM, NO_AS));
        }
        return new Topology(sites, List.of(), List.of(), true);
    }

    public int size() {
        return sites.size();
    }

    /** The id that the file gives to a site. */
    public int briteId(int site) {
        return sites.get(site).briteId();
    }

    /** The site to which the file gives this id. Takes time in proportion to the size. */
    public OptionalInt site(int briteId) {
        return IntStream.range(0, size())
                .filter(site -> briteId(site) == briteId)
                .findFirst();
    }

    /** The site's autonomous system, or {@link #NO_AS}. */
    public int as(int site) {
        return sites.get(site).as();
    }

    /** In km. */
    public double x(int site) {
        return sites.get(site).x();
    }

    /** In km. */
    public double y(int site) {
        return sites.get(site).y();
    }

    /** The links as the file lists them, self-loops and parallel links included. */
    public List<Edge> edges() {
        return edges;
    }

    /** What was repaired or left out on the way here. Users should see these. */
    public List<String> warnings() {
        return warnings;
    }

    /** How many autonomous systems the sites name. */
    public int asCount() {
        return (int) sites.stream()
                .mapToInt(Site::as)
                .filter(as -> as != NO_AS)
                .distinct()
                .count();
    }

    /** How many groups there are in which every site reaches every other, directed links taken one way only. */
    public int componentCount() {
        return plane ? 1 : components().size();
    }

    /** The largest component, renumbered from 0 in the same order; of equal ones, the one that comes first. */
    public Topology largestComponent() {
        if (plane) {
            return this;
        }
        List<Set<Integer>> components = components();
        if (components.size() == 1) {
            return this;
        }
        Set<Integer> largest = Collections.min(
                components,
                Comparator.<Set<Integer>>comparingInt(component -> -component.size())
                        .thenComparing(component -> Collections.min(component)));
        int[] kept = largest.stream().mapToInt(site -> site).sorted().toArray();
        List<Edge> inside = edges.stream()
                .filter(edge -> largest.contains(edge.from()) && largest.contains(edge.to()))
                .map(edge -> new Edge(
                        Arrays.binarySearch(kept, edge.from()),
                        Arrays.binarySearch(kept, edge.to()),
                        edge.delayMs(),
                        edge.directed()))
                .toList();
        List<String> extended = new ArrayList<>(warnings);
        extended.add("the topology has " + components.size() + " components; using the largest, with " + kept.length
                + " of its " + size() + " nodes");
        return linked(Arrays.stream(kept).mapToObj(sites::get).toList(), inside, extended);
    }

    /** The shortest-path delay for one pair, or empty when no path leads there. For many pairs, use {@link #delays}. */
    public OptionalDouble delayMs(int from, int to) {
        double ms = plane
                ? sites.get(from).kmTo(sites.get(to)) / Site.KM_PER_MS
                : new ShortestPaths(size(), edges).from(from)[to];
        return Double.isFinite(ms) ? OptionalDouble.of(ms) : OptionalDouble.empty();
    }

    /**
     * The shortest-path delay between any two sites of one component. The result is thread-safe and keeps what it has
     * computed, so ask for it once.
     *
     * @throws KithException when the delays of all pairs cannot fit the heap
     */
    public LinkDelay delays() {
        if (!plane) {
            return new DelayTable(size(), edges, Runtime.getRuntime().maxMemory());
        }
        // Side by side in one array, so that a site costs one cache miss.
        double[] xy = sites.stream()
                .flatMapToDouble(site -> DoubleStream.of(site.x(), site.y()))
                .toArray();
        return (from, to) -> {
            double dx = xy[2 * from] - xy[2 * to];
            double dy = xy[2 * from + 1] - xy[2 * to + 1];
            return (long) (Math.sqrt(dx * dx + dy * dy) * NANOS_PER_KM + 0.5);
        };
    }

    private List<Set<Integer>> components() {
        var graph = new DefaultDirectedGraph<Integer, DefaultEdge>(DefaultEdge.class);
        IntStream.range(0, size()).forEach(graph::addVertex);
        for (Edge edge : edges) {
            graph.addEdge(edge.from(), edge.to());
            if (!edge.directed()) {
                graph.addEdge(edge.to(), edge.from());
            }
        }
        return new KosarajuStrongConnectivityInspector<>(graph).stronglyConnectedSets();
    }
}
