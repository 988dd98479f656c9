package org.kith.shell.command;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.KithException;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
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
final class MakePipe implements ServiceAction {
    @Parameters(index = "0", paramLabel = "PIPE", description = "The pipe's name, or an advertisement from mkadv.")
    String word;

    @Parameters(index = "1..*", paramLabel = "ATTRIBUTE=VALUE", description = "What 'search' can find it by.")
    List<String> attributes = new ArrayList<>();

    @Option(names = "--propagate", description = "Let it have many listeners, who each get every message.")
    boolean propagate;

    @Option(names = "--close", description = "Stop listening.")
    boolean close;

    @Mixin
    InGroup scope;

    @Override
    public Reply run(Session session, Errand errand) {
        Advertisement advertisement = Advertisements.read(word, Advertisement.Kind.PIPE, attributes);
        if (!close) {
            return open(
                    advertisement,
                    propagate ? Pipe.Type.PROPAGATE : Pipe.Type.of(advertisement),
                    scope,
                    session,
                    errand);
        }
        var pipe = new Pipe(scope.group(errand), advertisement.name());
        String name = session.name();
        if (!errand.get((services, meter) -> services.pipes().close(pipe, meter))) {
            throw new KithException(name + " has opened no pipe " + pipe.name() + " in " + pipe.group());
        }
        return Reply.line(
                name + " no longer listens on " + pipe.name(),
                "name",
                pipe.name(),
                "group",
                pipe.group().name());
    }

    static Reply open(Advertisement advertisement, Pipe.Type type, InGroup scope, Session session, Errand errand) {
        var pipe = new Pipe(scope.group(errand), advertisement.name());
        errand.await((services, meter) -> services.pipes().open(pipe, type, advertisement.attributes(), meter));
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
