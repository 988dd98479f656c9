package org.kith.shell.cli;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.transport.Port;
import org.kith.shell.output.UsageException;
import org.kith.testbed.launch.TestbedSlice;
import picocli.CommandLine.Option;

/** The flags with which {@code kith node} hosts a part of a testbed. */
final class SliceFlags {
    private static final Pattern PART = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    @Option(names = "--topology", paramLabel = "FILE", description = "Host nodes of this BRITE file, in place of one.")
    @Nullable
    Path topology;

    @Option(names = "--nodes", paramLabel = "N", description = "The same for N nodes on a random plane.")
    @Nullable
    Integer nodes;

    @Option(
            names = "--slice",
            paramLabel = "I/N",
            description = "Of those, every N-th from the I-th, counted from 0. Default: ${DEFAULT-VALUE}.")
    String part = "0/1";

    @Option(names = "--domains", paramLabel = "D", description = "For a slice, as for a testbed.")
    @Nullable
    Integer domains;

    @Option(
            names = "--routing",
            paramLabel = "NAME",
            completionCandidates = TestbedFlags.SchemeNames.class,
            description = "For a slice: ${COMPLETION-CANDIDATES}.")
    String routing = Schemes.DEFAULT;

    @Option(names = "--seed", paramLabel = "S", description = "For a slice: draws the ids. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(names = "--no-delay", description = "For a slice: add no delays to those of the real network.")
    boolean noDelay;

    boolean areWanted() {
        return topology != null || nodes != null;
    }

    TestbedSlice open(Path data, RuleFlag rule, int replicas, Port first, @Nullable OverlayKey key) {
        Matcher numbers = PART.matcher(part);
        if (!numbers.matches() || Integer.parseInt(numbers.group(1)) >= Integer.parseInt(numbers.group(2))) {
            throw new UsageException("--slice " + part + " is not I/N with I from 0 to N-1, such as 0/3, 1/3 and 2/3");
        }
        var testbed = new TestbedFlags();
        testbed.topology = topology;
        testbed.nodes = nodes;
        testbed.domains = domains;
        testbed.routing = routing;
        testbed.seed = seed;
        testbed.noDelay = noDelay;
        testbed.data = data;
        testbed.rule = rule;
        testbed.replicas = replicas;
        return new TestbedSlice(
                testbed.options(), Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)), first, key);
    }
}
