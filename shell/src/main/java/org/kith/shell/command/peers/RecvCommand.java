package org.kith.shell.command.peers;

import java.time.Duration;
import java.util.List;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "recv", description = "Take the messages that wait on a pipe.")
public final class RecvCommand implements ServiceAction {
    @Parameters(
            paramLabel = "PIPE",
            arity = "0..1",
            description = "One that the node listens on. Default: talk, which has what 'talk' sent to this node.")
    String name = Pipe.TALK.name();

    @Option(
            names = {"-w", "--wait"},
            paramLabel = "TIME",
            description = "If there is none yet, wait up to so long for one, such as 30s.")
    Duration timeout = Duration.ZERO;

    @Mixin
    GroupFlag scope;

    private record Line(String from, String text) {}

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        return take(scope.pipe(name, calls), timeout, calls);
    }

    static Reply take(Pipe pipe, Duration timeout, ServiceCalls calls) {
        calls.await((services, meter) -> services.pipes().arrival(pipe, timeout));
        List<Line> lines = calls.get((services, meter) -> services.pipes().take(pipe)).stream()
                .map(message -> new Line(message.from().name(), message.text()))
                .toList();
        String summary = Text.count(lines.size(), "message") + " on " + pipe.name();
        return Reply.table(
                "messages", lines, List.of("from", "message"), line -> List.of(line.from, line.text), summary);
    }
}
