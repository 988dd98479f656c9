package org.kith.shell.command.peers;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.KithException;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "mkpipe",
        description = {
            "Listen on a pipe in the current group.",
            "A unicast pipe leads to the node that ran this last, and a propagate pipe to every node that has. Both"
                    + " follow a node that restarts at another address."
        },
        footer = "%nExample: mkpipe --propagate news")
public final class MkpipeCommand implements ServiceAction {
    @Parameters(index = "0", paramLabel = "PIPE", description = "The pipe's name, or an advertisement from mkadv.")
    String word;

    @Parameters(index = "1..*", paramLabel = "ATTRIBUTE=VALUE", description = "What 'search' can find it by.")
    List<String> attributes = new ArrayList<>();

    @Option(names = "--propagate", description = "Let it have many listeners, who each get every message.")
    boolean propagate;

    @Option(names = "--close", description = "Stop listening.")
    boolean close;

    @Mixin
    GroupFlag scope;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Advertisement advertisement = AdvertisementSyntax.read(word, Advertisement.Kind.PIPE, attributes);
        if (!close) {
            return open(
                    advertisement,
                    propagate ? Pipe.Type.PROPAGATE : Pipe.Type.of(advertisement),
                    scope,
                    session,
                    calls);
        }
        var pipe = new Pipe(scope.group(calls), advertisement.name());
        String name = session.name();
        if (!calls.get((services, meter) -> services.pipes().close(pipe, meter))) {
            throw new KithException(name + " has opened no pipe " + pipe.name() + " in " + pipe.group());
        }
        return Reply.line(
                name + " no longer listens on " + pipe.name(),
                "name",
                pipe.name(),
                "group",
                pipe.group().name());
    }

    static Reply open(
            Advertisement advertisement, Pipe.Type type, GroupFlag scope, Session session, ServiceCalls calls) {
        var pipe = new Pipe(scope.group(calls), advertisement.name());
        calls.await((services, meter) -> services.pipes().open(pipe, type, advertisement.attributes(), meter));
        session.suggestions().note(advertisement);
        String name = session.name();
        return Reply.line(
                name + " listens on the " + type + " pipe " + pipe.name() + " in " + pipe.group(),
                "name",
                pipe.name(),
                "group",
                pipe.group().name(),
                "type",
                type.toString());
    }
}
