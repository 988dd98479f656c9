package org.kith.shell.command.peers;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.KithException;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Pipe;
import org.kith.overlay.service.Pipes;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = "Send a message down a pipe of the current group.",
        footer = "%nExample: send news Titan has lakes")
public final class SendCommand implements ServiceAction {
    @Parameters(index = "0", paramLabel = "PIPE", description = "One that some node listens on.")
    String name;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "TEXT", description = "The message.")
    List<String> words = new ArrayList<>();

    @Mixin
    GroupFlag scope;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Pipe pipe = scope.pipe(name, calls);
        if (pipe.equals(Pipe.TALK)) {
            throw new UsageException("every node has a pipe of that name; write to one with 'talk NODE TEXT'");
        }
        return reply(calls.get((services, meter) -> services.pipes().send(pipe, String.join(" ", words), meter)));
    }

    static Reply reply(Pipes.Delivery delivery) {
        List<String> reached = delivery.reached().stream()
                .map(Contact::name)
                .sorted(Text.BY_NAME)
                .toList();
        if (reached.isEmpty()) {
            throw new KithException("no delivery was confirmed: " + String.join("; ", delivery.gaps()));
        }
        return Reply.line(
                        "delivered to "
                                + (reached.size() > 8
                                        ? Text.count(reached.size(), "node")
                                        : String.join(", ", reached)),
                        "reached",
                        reached)
                .lacking(delivery.gaps());
    }
}
