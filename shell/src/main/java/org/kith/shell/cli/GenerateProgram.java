package org.kith.shell.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import org.kith.testbed.topology.Brite;
import org.kith.testbed.topology.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "generate", description = "Write a random topology in BRITE's format.")
final class GenerateProgram implements Program {
    private static final double STOCK_BETA = 0.2;

    @Option(names = "--model", paramLabel = "MODEL", description = "waxman (the default), barabasi-albert or top-down.")
    String model = "waxman";

    @Option(names = "--nodes", paramLabel = "N", required = true, description = "How many nodes, in all.")
    int nodes;

    @Option(
            names = "--ases",
            paramLabel = "A",
            description =
                    "For top-down: how many autonomous systems share the nodes. Default: about half of the root of N.")
    @Nullable
    Integer ases;

    @Option(
            names = "--links",
            paramLabel = "M",
            description = "How many links each node adds. Default: ${DEFAULT-VALUE}.")
    int links = 2;

    @Option(
            names = "--beta",
            paramLabel = "B",
            description = "For waxman and top-down: up to 1, and the lower, the shorter the links. Default: "
                    + STOCK_BETA + ".")
    @Nullable
    Double beta;

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The same seed gives the same file. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "Where to write it. Default: standard output.")
    @Nullable
    Path out;

    @Mixin
    JsonFlag json;

    @Override
    public Status run(Printer printer) {
        Model recipe = recipe();
        var text = new StringBuilder();
        Reply summary = TopologyProgram.summary(Brite.generate(recipe, seed, text));
        if (out != null) {
            OutputFile.write(out, file -> file.append(text));
        } else if (json.json) {
            throw new UsageException("--json takes standard output, so name the topology's file with --out");
        } else {
            // Straight out, because a page would spell out the tabs.
            printer.console().out().append(text);
            summary = Reply.of(summary.json(), page -> {});
        }
        return printer.print("topology generate", summary);
    }

    private Model recipe() {
        if (ases != null && !model.equals("top-down")) {
            throw new UsageException("--ases needs --model top-down");
        }
        if (beta != null && (model.equals("barabasi-albert") || model.equals("ba"))) {
            throw new UsageException("--beta has no meaning for barabasi-albert, where distance plays no part");
        }
        return switch (model) {
            case "waxman" -> waxman();
            case "barabasi-albert", "ba" -> new Model.BarabasiAlbert(nodes, links);
            case "top-down" -> new Model.TopDown(ases != null ? ases : (int) Math.ceil(Math.sqrt(nodes) / 2), waxman());
            default -> throw new UsageException("--model is waxman, barabasi-albert or top-down, not '" + model + "'");
        };
    }

    private Model.Waxman waxman() {
        return new Model.Waxman(nodes, links, beta != null ? beta : STOCK_BETA);
    }
}
