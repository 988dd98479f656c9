package org.kith.shell.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.routing.Schemes;
import org.kith.shell.output.UsageException;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe a testbed, for every subcommand that launches one. */
final class TestbedFlags {
    @Option(names = "--topology", paramLabel = "FILE", description = "One node for each node of a BRITE file.")
    @Nullable
    Path topology;

    @Option(names = "--nodes", paramLabel = "N", description = "N nodes on a random plane instead. Default: 16.")
    @Nullable
    Integer nodes;

    @Option(
            names = "--domains",
            paramLabel = "D",
            description = "Default: one for each AS, or else about the root of N.")
    @Nullable
    Integer domains;

    @Option(
            names = "--transport",
            paramLabel = "NAME",
            description =
                    "${COMPLETION-CANDIDATES}. The default, auto, is ZeroMQ while it fits the machine, and the simulator beyond.")
    Transport transport = Transport.AUTO;

    @Option(
            names = "--routing",
            paramLabel = "NAME",
            completionCandidates = SchemeNames.class,
            description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    String routing = Schemes.DEFAULT;

    @Option(names = "--near", paramLabel = "LINKS", description = "The size of the near table. Default: 70.")
    @Nullable
    Integer near;

    @Option(names = "--far", paramLabel = "LINKS", description = "The size of the far table. Default: 30.")
    @Nullable
    Integer far;

    @Option(
            names = "--near-distribution",
            paramLabel = "WEIGHTS",
            description = "For segments: each segment's share of the near table, such as 1,2,3,2,1.")
    @Nullable
    Distribution nearDistribution;

    @Option(names = "--far-distribution", paramLabel = "WEIGHTS", description = "The same for the far table.")
    @Nullable
    Distribution farDistribution;

    @Option(
            names = "--long-contacts",
            paramLabel = "LINKS",
            description = "For two-tier: how many long contacts. Default: 3.")
    @Nullable
    Integer longContacts;

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "With sim, it fixes the whole run. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep nodes and data here; launched on it again, they come back.")
    @Nullable
    Path data;

    @Option(names = "--replicas", paramLabel = "R", description = "On how many nodes each record is kept. Default: 3.")
    @Nullable
    Integer replicas;

    @Option(names = "--no-delay", description = "Deliver messages at once, without the topology's delays.")
    boolean noDelay;

    @Option(
            names = "--load",
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "RDF files to load, each into another node. Domains take their names and sizes from the data.")
    List<Path> load = new ArrayList<>();

    @Mixin
    RuleFlag rule = new RuleFlag();

    static final class SchemeNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Schemes.NAMES.iterator();
        }
    }

    TestbedOptions options() {
        if (topology != null && nodes != null) {
            throw new UsageException("give --topology or --nodes, not both");
        }
        if (!Schemes.NAMES.contains(routing)) {
            throw new UsageException(
                    "--routing is one of " + String.join(", ", Schemes.NAMES) + ", not '" + routing + "'");
        }
        Schemes schemes = new Schemes()
                .near(near)
                .far(far)
                .nearDistribution(nearDistribution)
                .farDistribution(farDistribution)
                .longContacts(longContacts);
        return new TestbedOptions()
                .topology(topology)
                .nodes(nodes)
                .domains(domains)
                .transport(transport)
                .routing(schemes.named(routing))
                .seed(seed)
                .replicas(replicas)
                .data(data)
                .delay(!noDelay)
                .placement(rule.read())
                .load(load);
    }
}
