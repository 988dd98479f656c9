package org.kith.shell.command.peers;

import com.google.gson.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "talk",
        description = "Say something to a node or, without arguments, read what others have said to this one.",
        footer = "%nExample: talk n3 is your data loaded? --wait 1m")
public final class TalkCommand implements ServiceAction {
    @Parameters(index = "0", arity = "0..1", paramLabel = "NODE", description = "A name that 'peers' lists.")
    @Nullable
    String name;

    @Parameters(index = "1..*", paramLabel = "TEXT", description = "The message.")
    List<String> words = new ArrayList<>();

    @Option(
            names = {"-w", "--wait"},
            paramLabel = "TIME",
            description = "Then wait up to so long for someone to talk to this node.")
    Duration timeout = Duration.ZERO;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        if (name != null && words.isEmpty()) {
            throw new UsageException("what should " + name + " be told? Write it after the name");
        }
        if (name == null) {
            return RecvCommand.take(Pipe.TALK, timeout, calls);
        }
        Contact to = calls.contact(name);
        Reply sent = SendCommand.reply(
                calls.get((services, meter) -> services.pipes().talk(to, String.join(" ", words), meter)));
        if (timeout.isZero()) {
            return sent;
        }
        Reply heard = RecvCommand.take(Pipe.TALK, timeout, calls);
        JsonObject both = sent.json().get();
        heard.json().get().asMap().forEach(both::add);
        return Reply.of(() -> both, sent.text().andThen(heard.text()));
    }
}
