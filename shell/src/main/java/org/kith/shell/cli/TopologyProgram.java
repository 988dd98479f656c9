package org.kith.shell.cli;

import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.kith.overlay.KithException;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.Text;
import org.kith.testbed.topology.Brite;
import org.kith.testbed.topology.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "topology",
        description = "Inspect and generate BRITE topologies.",
        subcommands = {TopologyProgram.Info.class, TopologyProgram.Delay.class, GenerateProgram.class})
final class TopologyProgram {
    @Command(name = "info", description = "Count a file's nodes, edges, autonomous systems and components.")
    static final class Info implements Program {
        @Parameters(paramLabel = "FILE", description = "A BRITE file.")
        Path file;

        @Mixin
        JsonFlag json;

        @Override
        public Status run(Printer printer) {
            return printer.print("topology info", summary(Brite.read(file)));
        }
    }

    @Command(name = "delay", description = "Give the shortest-path delay between two nodes.")
    static final class Delay implements Program {
        @Parameters(index = "0", paramLabel = "FILE", description = "A BRITE file.")
        Path file;

        @Parameters(index = "1", paramLabel = "A", description = "The id that the file gives the sender.")
        int from;

        @Parameters(index = "2", paramLabel = "B", description = "The id that the file gives the receiver.")
        int to;

        @Mixin
        JsonFlag json;

        @Override
        public Status run(Printer printer) {
            Topology topology = Brite.read(file);
            OptionalDouble ms = topology.delayMs(site(topology, from), site(topology, to));
            Reply reply = Reply.line(
                    ms.isPresent()
                            ? Text.decimal(ms.getAsDouble(), 6) + " ms"
                            : "no path leads from " + from + " to " + to,
                    "delayMs",
                    ms.isPresent() ? ms.getAsDouble() : null);
            return printer.print("topology delay", reply.warning(topology.warnings()));
        }

        private int site(Topology topology, int id) {
            return topology.site(id).orElseThrow(() -> {
                IntSummaryStatistics ids = IntStream.range(0, topology.size())
                        .map(topology::briteId)
                        .summaryStatistics();
                return new KithException(file + ": has no node " + id + "; its ids lie between " + ids.getMin()
                        + " and " + ids.getMax());
            });
        }
    }

    static Reply summary(Topology topology) {
        int nodes = topology.size();
        int edges = topology.edges().size();
        int ases = topology.asCount();
        int components = topology.componentCount();
        return Reply.line(
                        String.join(
                                ", ",
                                Text.count(nodes, "node"),
                                Text.count(edges, "edge"),
                                Text.count(ases, "autonomous system"),
                                Text.count(components, "component")),
                        "nodes",
                        nodes,
                        "edges",
                        edges,
                        "ases",
                        ases,
                        "components",
                        components)
                .warning(topology.warnings());
    }
}
