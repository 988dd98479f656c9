package org.kith.shell.command.faults;

import java.time.Duration;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.TestbedAction;
import org.kith.shell.session.TestbedSession;
import org.kith.testbed.Churn;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "churn", description = "For a while, crash random nodes and start a new one for each.")
public final class ChurnCommand implements TestbedAction {
    private static final int STEPS = 100;

    @Option(
            names = "--lifetime",
            paramLabel = "TIME",
            description = "The nodes' median lifetime, such as 90s or 47m. Default: 10m.")
    Duration lifetime = Duration.ofMinutes(10);

    @Option(names = "--for", paramLabel = "TIME", description = "For how long, in simulated time on sim. Default: 1m.")
    Duration time = Duration.ofMinutes(1);

    @Override
    public Reply onTestbed(TestbedSession session) {
        Churn churn = session.testbed().churn(lifetime, session.current());
        for (int step = 1; step <= STEPS; step++) {
            churn.runFor(time.dividedBy(STEPS));
            session.progress().update("churning", step, STEPS);
        }
        return Reply.line(Text.count(churn.crashes(), "node") + " crashed and replaced", "replaced", churn.crashes());
    }
}
