package org.kith.shell.command;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.List;
import org.kith.overlay.service.Pipe;
import org.kith.overlay.service.Pipes;
import org.kith.shell.output.Json;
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

    @Override
    public Reply run(Session session, Errand errand) {
        return take(scope.pipe(name, errand), patience, errand);
    }

    static Reply take(Pipe pipe, Duration patience, Errand errand) {
        errand.await((services, meter) -> services.pipes().arrival(pipe, patience));
        List<Pipes.Message> messages =
                errand.get((services, meter) -> services.pipes().take(pipe));
        return Reply.of(
                () -> Json.object(
                        "messages",
                        Lists.transform(
                                messages,
                                message -> Json.object("from", message.from().name(), "text", message.text()))),
                page -> {
                    page.table(
                            List.of("from", "message"),
                            Lists.transform(
                                    messages, message -> List.of(message.from().name(), message.text())));
                    page.line(Text.count(messages.size(), "message") + " on " + pipe.name());
                });
    }
}
