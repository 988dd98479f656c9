package org.kith.shell.command;

import java.time.Duration;
import java.util.List;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "recv", description = "Take the messages that wait on a pipe.")
final class Receive implements ServiceAction {
    @Parameters(
            paramLabel = "PIPE",
            arity = "0..1",
            description = "One that the node listens on. Default: talk, which has what 'talk' sent to this node.")
    String name = Pipe.TALK.name();

    @Option(
            names = {"-w", "--wait"},
            paramLabel = "TIME",
            description = "If there is none yet, wait up to so long for one, such as 30s.")
    Duration patience = Duration.ZERO;

    @Mixin
    InGroup scope;

    private record Line(String from, String text) {}

    @Override
    public Reply run(Session session, Errand errand) {
        return take(scope.pipe(name, errand), patience, errand);
    }

    static Reply take(Pipe pipe, Duration patience, Errand errand) {
        errand.await((services, meter) -> services.pipes().arrival(pipe, patience));
        List<Line> lines = errand.get((services, meter) -> services.pipes().take(pipe)).stream()
                .map(message -> new Line(message.from().name(), message.text()))
                .toList();
        String summary = Text.count(lines.size(), "message") + " on " + pipe.name();
        return Reply.table(
                "messages", lines, List.of("from", "message"), line -> List.of(line.from, line.text), summary);
    }
}
