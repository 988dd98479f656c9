package org.kith.shell.command.peers;

import com.google.gson.JsonObject;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "mkadv",
        description = "Make an advertisement, to bind to a variable and hand to share, mkpipe or mkpgrp.",
        footer = "%nExample: adv = mkadv --type kb moons topic=astronomy")
public final class MkadvCommand implements SessionAction {
    @Mixin
    AdvertisementFlags arguments;

    @Override
    public Reply run(Session session) {
        JsonObject advertisement = AdvertisementSyntax.json(arguments.read(session));
        return Reply.line(Json.line(advertisement), "advertisement", advertisement);
    }
}
