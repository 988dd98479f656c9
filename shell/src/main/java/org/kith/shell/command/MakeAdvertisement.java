package org.kith.shell.command;

import com.google.gson.JsonObject;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "mkadv",
        description = "Make an advertisement, to bind to a variable and hand to share, mkpipe or mkpgrp.",
        footer = "%nExample: adv = mkadv --type kb moons topic=astronomy")
final class MakeAdvertisement implements SessionAction {
    @Mixin
    Wording wording;

    @Override
    public Reply run(Session session) {
        JsonObject advertisement = Advertisements.json(wording.read(session));
        return Reply.line(Json.line(advertisement), "advertisement", advertisement);
    }
}
