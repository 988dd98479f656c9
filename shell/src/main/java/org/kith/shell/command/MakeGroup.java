package org.kith.shell.command;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "mkpgrp",
        description = "Make a peer group, with the current node as its first member.",
        footer = "%nExample: mkpgrp astronomers topic=moons")
final class MakeGroup implements ServiceAction {
    @Parameters(index = "0", paramLabel = "NAME", description = "The group's name, or an advertisement from mkadv.")
    String word;

    @Parameters(index = "1..*", paramLabel = "ATTRIBUTE=VALUE", description = "What 'search' can find it by.")
    List<String> attributes = new ArrayList<>();

    @Override
    public Reply run(Session session, Errand errand) {
        return make(Advertisements.read(word, Advertisement.Kind.GROUP, attributes), session, errand);
    }

    static Reply make(Advertisement group, Session session, Errand errand) {
        errand.await((services, meter) -> services.groups().create(new Group(group.name()), group.attributes(), meter));
        session.suggestions().note(group);
        String name = session.name();
        return Reply.of(
                () -> Advertisements.json(group),
                page -> page.line(
                        name + " has made and joined " + group.name() + "; 'chpgrp " + group.name() + "' works in it"));
    }
}
