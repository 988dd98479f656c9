package org.kith.bench;

import com.google.common.base.Stopwatch;
import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.shared.PrefixMapping;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;
import org.kith.testbed.Churn;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "soak",
        description = "Heap, threads and descriptors of nodes on TCP, under churn, updates and queries.")
final class Soak implements Runnable {
    private static final int TRIPLES = 2000;
    private static final int REPLACED = 100;
    private static final Duration STEP = Duration.ofSeconds(2);

    @Option(names = "--minutes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    int minutes = 10;

    @Option(names = "--nodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    int nodes = 32;

    @Option(names = "--lifetime", paramLabel = "MINUTES", description = "The nodes' median. Default: ${DEFAULT-VALUE}.")
    int lifetime = 5;

    @Spec
    CommandSpec spec;

    private int written;
    private int exact;
    private int incomplete;
    private int wrong;

    @Override
    public void run() {
        Table table =
                new Table("Minute", "Crashes", "Exact", "Incomplete", "Wrong", "Heap, MiB", "Threads", "Descriptors");
        var options = new TestbedOptions().nodes(nodes).transport(Transport.TCP);
        try (Testbed testbed = Testbed.launch(options, Progress.NONE)) {
            Member publisher = testbed.members().get(0);
            update(publisher, "INSERT DATA { " + triples(0, TRIPLES) + " }");
            Churn churn = testbed.churn(Duration.ofMinutes(lifetime), publisher);
            Stopwatch watch = Stopwatch.createStarted();
            for (int minute = 1; minute <= minutes; minute++) {
                while (watch.elapsed().toMinutes() < minute) {
                    churn.runFor(STEP);
                    replaceAndCount(testbed, publisher);
                }
                var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
                table.add(
                        minute,
                        churn.crashes(),
                        exact,
                        incomplete,
                        wrong,
                        Timing.heap(),
                        ManagementFactory.getThreadMXBean().getThreadCount(),
                        system.getOpenFileDescriptorCount());
                spec.commandLine().getErr().println("minute " + minute);
            }
        }
        table.print(spec.commandLine().getOut());
    }

    /** The oldest triples make way for as many new ones, so the count stays the same. */
    private void replaceAndCount(Testbed testbed, Member publisher) {
        try {
            update(
                    publisher,
                    "DELETE DATA { " + triples(written, REPLACED) + " }; INSERT DATA { "
                            + triples(written + TRIPLES, REPLACED) + " }");
            written += REPLACED;
        } catch (KithException e) {
            // The same update is tried again next time. Until then, no count is the right one.
            incomplete++;
            testbed.settle(Progress.NONE);
            return;
        }
        Answer<Result> answer = testbed.randomMember()
                .peer()
                .query(Sparql.parse("SELECT * { ?s ?p ?o }", PrefixMapping.Standard), QueryOptions.DEFAULT);
        if (!answer.complete()) {
            incomplete++;
        } else if (((Result.Rows) answer.value()).rows().size() == TRIPLES) {
            exact++;
        } else {
            wrong++;
        }
    }

    private static void update(Member at, String text) {
        at.peer().update(Sparql.parseUpdate(text, PrefixMapping.Standard), QueryOptions.DEFAULT.timeLimit());
    }

    private static String triples(int from, int count) {
        return IntStream.range(from, from + count)
                .mapToObj(
                        i -> "<http://d" + i % 5 + ".example/" + i + "> <http://d" + i % 3 + ".example/p> " + i + " .")
                .collect(Collectors.joining());
    }
}
