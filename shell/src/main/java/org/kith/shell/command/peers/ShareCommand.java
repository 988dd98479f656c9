package org.kith.shell.command.peers;

import com.google.gson.JsonObject;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Pipe;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "share",
        description = {
            "Publish an advertisement in the current group.",
            "Without --lifetime the node renews it for as long as it runs, and it outlives the node by at most ten"
                    + " minutes. To share a group's or a pipe's advertisement is to run mkpgrp or mkpipe."
        },
        footer = "%nExample: share telescope-time site=Paranal --lifetime 2h")
public final class ShareCommand implements ServiceAction {
    private static final Duration USUAL_LIFETIME = Duration.ofMinutes(10);

    @Mixin
    AdvertisementFlags arguments;

    @Option(names = "--lifetime", paramLabel = "TIME", description = "Let it expire after so long, such as 30s or 2h.")
    @Nullable
    Duration lifetime;

    @Option(names = "--renew", description = "Start that lifetime anew for as long as the node runs.")
    boolean renew;

    @Option(names = "--withdraw", description = "Take it back.")
    boolean withdraw;

    @Mixin
    GroupFlag scope;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Advertisement advertisement = arguments.read(session);
        boolean plain = lifetime == null && !withdraw;
        if (plain && advertisement.kind() == Advertisement.Kind.GROUP) {
            return MkpgrpCommand.make(advertisement, session, calls);
        }
        if (plain && advertisement.kind() == Advertisement.Kind.PIPE) {
            return MkpipeCommand.open(advertisement, Pipe.Type.of(advertisement), scope, session, calls);
        }
        Group group = scope.group(calls);
        return withdraw ? withdraw(advertisement, group, calls) : publish(advertisement, group, calls);
    }

    private Reply publish(Advertisement advertisement, Group group, ServiceCalls calls) {
        Duration life = lifetime == null ? USUAL_LIFETIME : lifetime;
        boolean renewed = renew || lifetime == null;
        calls.await((services, meter) -> services.discovery().publish(group, advertisement, life, renewed, meter));
        JsonObject json = AdvertisementSyntax.json(advertisement);
        json.addProperty("group", group.name());
        json.addProperty("lifetimeMillis", life.toMillis());
        json.addProperty("renewed", renewed);
        return Reply.of(
                () -> json,
                page -> page.line("shared " + advertisement.name() + " in " + group
                        + (renewed ? " for as long as the node runs" : " for " + Text.duration(life.toMillis()))));
    }

    private static Reply withdraw(Advertisement advertisement, Group group, ServiceCalls calls) {
        String name = advertisement.name();
        if (!calls.get((services, meter) -> services.discovery().withdraw(group, advertisement.kind(), name, meter))) {
            throw new KithException(
                    "this node shares nothing of type " + advertisement.kind() + " named " + name + " in " + group);
        }
        return Reply.line("withdrew " + name + " from " + group, "name", name, "group", group.name());
    }
}
