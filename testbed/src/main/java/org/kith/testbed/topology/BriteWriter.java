package org.kith.testbed.topology;

import com.google.common.base.Joiner;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Writes a generated topology as BRITE's Java version does, with its stock constant bandwidth. */
final class BriteWriter {
    private BriteWriter() {}

    static void write(Model model, Topology topology, StringBuilder out) {
        List<Edge> edges = topology.edges();
        int[] degree = new int[topology.size()];
        boolean[] border = new boolean[topology.size()];
        for (Edge edge : edges) {
            for (int end : new int[] {edge.from(), edge.to()}) {
                degree[end]++;
                border[end] |= crossesAs(topology, edge);
            }
        }
        out.append("Topology: ( " + topology.size() + " Nodes, " + edges.size() + " Edges )\n");
        out.append(describe(model));
        out.append("\nNodes: ( " + topology.size() + " )\n");
        for (int site = 0; site < topology.size(); site++) {
            out.append(row(
                    topology.briteId(site),
                    decimals(topology.x(site), 0),
                    decimals(topology.y(site), 0),
                    degree[site],
                    degree[site],
                    topology.as(site),
                    border[site] ? "RT_BORDER" : "RT_NODE"));
        }
        out.append("\n\nEdges: ( " + edges.size() + " )\n");
        for (int id = 0; id < edges.size(); id++) {
            Edge edge = edges.get(id);
            out.append(row(
                    id,
                    topology.briteId(edge.from()),
                    topology.briteId(edge.to()),
                    decimals(edge.delayMs() * Site.KM_PER_MS, 3),
                    decimals(edge.delayMs(), 6),
                    "10.0",
                    topology.as(edge.from()),
                    topology.as(edge.to()),
                    crossesAs(topology, edge) ? "E_AS" : "E_RT",
                    "U"));
        }
    }

    private static boolean crossesAs(Topology topology, Edge edge) {
        return topology.as(edge.from()) != topology.as(edge.to());
    }

    private static String describe(Model model) {
        if (model instanceof Model.TopDown topDown) {
            return "Model (5 - TopDown)\n"
                    + waxman("3 - ASWaxman", topDown.ases(), topDown.routers())
                    + waxman("1 - RTWaxman", topDown.routers().nodes() / topDown.ases(), topDown.routers());
        }
        if (model instanceof Model.Waxman waxman) {
            return waxman("1 - RTWaxman", waxman.nodes(), waxman);
        }
        var barabasi = (Model.BarabasiAlbert) model;
        return "Model (2 - RTBarabasiAlbert):  " + barabasi.nodes() + " 1000 100 1  " + barabasi.links()
                + "  1 10.0 1024.0\n";
    }

    private static String waxman(String name, int nodes, Model.Waxman shape) {
        return "Model (" + name + "):  " + nodes + " 1000 100 1  " + shape.links() + "  0.15 " + shape.beta()
                + " 1 1 10.0 1024.0\n";
    }

    /** Fixed decimals, because the shortest form of a double differs between Java versions. */
    private static String decimals(double value, int places) {
        return new BigDecimal(value).setScale(places, RoundingMode.HALF_EVEN).toPlainString();
    }

    private static String row(Object... columns) {
        return Joiner.on('\t').join(columns) + "\n";
    }
}
