package org.kith.shell.command.peers;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "mkpgrp",
        description = "Make a peer group, with the current node as its first member.",
        footer = "%nExample: mkpgrp astronomers topic=moons")
public final class MkpgrpCommand implements ServiceAction {
    @Parameters(index = "0", paramLabel = "NAME", description = "The group's name, or an advertisement from mkadv.")
    String word;

    @Parameters(index = "1..*", paramLabel = "ATTRIBUTE=VALUE", description = "What 'search' can find it by.")
    List<String> attributes = new ArrayList<>();

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        return make(AdvertisementSyntax.read(word, Advertisement.Kind.GROUP, attributes), session, calls);
    }

    static Reply make(Advertisement group, Session session, ServiceCalls calls) {
        calls.await((services, meter) -> services.groups().create(new Group(group.name()), group.attributes(), meter));
        session.suggestions().note(group);
        String name = session.name();
        return Reply.of(
                () -> AdvertisementSyntax.json(group),
                page -> page.line(
                        name + " has made and joined " + group.name() + "; 'chpgrp " + group.name() + "' works in it"));
    }
}
