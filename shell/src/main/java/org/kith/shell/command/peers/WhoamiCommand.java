package org.kith.shell.command.peers;

import com.google.common.base.Strings;
import com.google.gson.JsonObject;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import picocli.CommandLine.Command;

@Command(name = "whoami", description = "Show the current node: its name, domain, id, address and group.")
public final class WhoamiCommand implements SessionAction {
    @Override
    public Reply run(Session session) {
        JsonObject self = AdvertisementSyntax.json(session.peer().services().self());
        self.addProperty("group", session.group().name());
        return Reply.of(
                () -> self,
                page -> self.asMap()
                        .forEach((name, value) -> page.line(Strings.padEnd(name, 9, ' ') + value.getAsString())));
    }
}
