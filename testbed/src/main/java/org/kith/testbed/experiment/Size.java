package org.kith.testbed.experiment;

import com.google.common.primitives.Ints;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.measure.Probes;

/**
 * How large the experiments are. A figure that is null is not given, and is the paper's or a quick one.
 *
 * @param nodes the largest number, where an experiment varies it
 * @param links the near and the far table together
 * @param messages in each run
 * @param load the data of an experiment that takes any
 */
public record Size(
        boolean full,
        @Nullable Integer nodes,
        @Nullable Integer domains,
        @Nullable Integer links,
        @Nullable Integer messages,
        @Nullable Path topology,
        List<Path> load) {
    /** At 80/20, fewer would leave no room for the bridges. */
    private static final int FEWEST_LINKS = 30;

    private static final int PAPERS_MESSAGES_PER_NODE = 50;
    private static final int QUICK_MESSAGES = 4000;

    public Size {
        requireAtLeast("--nodes", nodes, 2);
        requireAtLeast("--domains", domains, 1);
        requireAtLeast("--links", links, FEWEST_LINKS);
        requireAtLeast("--messages", messages, 2);
        if (nodes != null && topology != null) {
            throw new KithException("give --topology or --nodes, not both");
        }
    }

    static void requireAtLeast(String flag, @Nullable Integer value, int least) {
        if (value != null && value < least) {
            throw new KithException(flag + " must be at least " + least + ", not " + value);
        }
    }

    /** The flags of those figures that are given. */
    Set<String> given() {
        List<String> flags = List.of("--nodes", "--domains", "--links", "--messages", "--topology", "--load");
        List<@Nullable Object> values =
                Arrays.asList(nodes, domains, links, messages, topology, load.isEmpty() ? null : load);
        return IntStream.range(0, flags.size())
                .filter(i -> values.get(i) != null)
                .mapToObj(flags::get)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    int nodes(int quick, int papers) {
        return nodes != null ? nodes : full ? papers : quick;
    }

    /** Domains of the small-world paper's thousand nodes, or a hundred. */
    int domains(int nodeCount) {
        if (domains != null && domains > nodeCount) {
            throw new KithException(
                    "--domains must be from 1 to the number of nodes, " + nodeCount + ", not " + domains);
        }
        return domains != null ? domains : Math.max(1, nodeCount / (full ? 1000 : 100));
    }

    /** Quick runs shrink the tables with the overlay, since a hundred links would reach a small domain in one hop. */
    int tableLinks() {
        return links != null ? links : full ? 100 : FEWEST_LINKS;
    }

    /** The topology if one is given, and else a plane. */
    Setup testbed(int quickNodes, int papersNodes) {
        if (topology == null) {
            int count = nodes(quickNodes, papersNodes);
            return Setup.plane(count, domains(count));
        }
        Setup setup = Setup.simulated().with("topology", topology, TestbedOptions::topology);
        return domains == null ? setup : setup.with("domains", domains, TestbedOptions::domains);
    }

    HopTrial survey(Setup setup) {
        if (messages != null) {
            return new HopTrial(messages);
        }
        long papers = full ? (long) PAPERS_MESSAGES_PER_NODE * Testbed.check(setup.seeded(0)) : 0;
        return new HopTrial(Ints.saturatedCast(Math.max(QUICK_MESSAGES, papers)));
    }

    int failureMessages() {
        return messages != null ? messages : full ? Probes.AT_ONCE : QUICK_MESSAGES / 2;
    }
}
