package org.kith.shell.command.overlay;

import com.google.common.primitives.Longs;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Costed;
import org.kith.shell.output.Json;
import org.kith.shell.output.OutputFile;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.HopCounts;
import org.kith.testbed.HopReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Also the body of {@code kith hops}. */
@Command(name = "hops", description = "Route messages between random nodes, and count their hops.")
public final class HopsCommand implements TestbedAction {
    @Option(
            names = "--messages",
            paramLabel = "M",
            description = "How many; half stay within the sender's domain. Default: ${DEFAULT-VALUE}.")
    int messages = 2000;

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "Also write how many messages took each number of hops.")
    @Nullable
    Path csv;

    /** Validates the flags. {@code kith hops} calls it before its slow launch. */
    public void check() {
        if (messages < 1) {
            throw new UsageException("--messages must be at least 1, not " + messages);
        }
        if (csv != null) {
            OutputFile.check(csv);
        }
    }

    @Override
    public Reply onTestbed(TestbedSession session) {
        check();
        Costed<HopReport> run = session.testbed().hops(messages, session.progress());
        HopReport report = run.value();
        if (csv != null) {
            OutputFile.write(csv, out -> writeCsv(report, out));
        }
        int lost = report.sent() - report.delivered();
        return Reply.of(() -> json(report), page -> print(report, page))
                .costing(run.cost())
                .lacking(
                        lost == 0
                                ? List.of()
                                : List.of("the figures leave out " + Text.count(lost, "message")
                                        + " that did not arrive"));
    }

    private static JsonObject json(HopReport report) {
        return Json.object(
                "nodes", report.nodes(),
                "domains", report.domains(),
                "meanDegree", report.meanDegree(),
                "maxDegree", report.maxDegree(),
                "stateBytesPerNode", report.stateBytes(),
                "upkeepBytesPerNodeSecond", report.upkeepRate(),
                "sent", report.sent(),
                "delivered", report.delivered(),
                "any", json(report.any()),
                "sameDomain", json(report.sameDomain()),
                "crossDomain", json(report.crossDomain()));
    }

    private static JsonObject json(HopCounts counts) {
        return Json.object(
                "mean", counts.mean(),
                "p99", counts.p99(),
                "max", counts.max(),
                "messages", counts.count(),
                "stretch", counts.stretch().orElse(Double.NaN),
                "histogram", Longs.asList(histogram(counts)));
    }

    private static void print(HopReport report, Page page) {
        page.table(
                List.of("destination", "messages", "mean hops", "p99", "max", "stretch"),
                List.of(
                        row("same domain", report.sameDomain()),
                        row("other domain", report.crossDomain()),
                        row("any node", report.any())));
        page.line("");
        page.histogram("hops", "to any node", histogram(report.any()));
        page.line(Text.number(report.delivered()) + " of " + Text.number(report.sent()) + " delivered; "
                + Text.count(report.nodes(), "node") + " in " + Text.count(report.domains(), "domain")
                + "; mean degree " + Text.decimal(report.meanDegree(), 1) + ", max " + report.maxDegree());
        page.line("a node keeps " + Text.decimal(report.stateBytes(), 0) + " B of routes, and their upkeep takes "
                + Text.decimal(report.upkeepRate(), 0) + " B/s (from each node's last round)");
    }

    private static List<String> row(String destination, HopCounts counts) {
        if (counts.count() == 0) {
            return List.of(destination, "0", "-", "-", "-", "-");
        }
        return List.of(
                destination,
                Text.number(counts.count()),
                Text.decimal(counts.mean(), 2),
                Text.number(counts.p99()),
                Text.number(counts.max()),
                Text.decimal(counts.stretch().orElse(Double.NaN), 2));
    }

    private static long[] histogram(HopCounts counts) {
        return IntStream.rangeClosed(0, counts.max()).mapToLong(counts::count).toArray();
    }

    private static void writeCsv(HopReport report, Writer out) throws IOException {
        out.write("hops,any,sameDomain,crossDomain\n");
        for (int hops = 1;
                hops <= Math.max(report.any().max(), report.sameDomain().max());
                hops++) {
            out.write(hops + "," + report.any().count(hops) + ","
                    + report.sameDomain().count(hops) + ","
                    + report.crossDomain().count(hops) + "\n");
        }
    }
}
