package org.kith.shell.command.peers;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Pipe;
import picocli.CommandLine.Option;

/** The flag that points one command at another group than the current one. */
final class GroupFlag {
    @Option(
            names = {"-g", "--group"},
            paramLabel = "GROUP",
            description = "Work in this group. Default: the one that chpgrp chose, or else world.")
    @Nullable
    String word;

    Group group(ServiceCalls calls) {
        return calls.group(word);
    }

    Pipe pipe(String name, ServiceCalls calls) {
        return name.equals(Pipe.TALK.name())
                ? Pipe.TALK
                : new Pipe(group(calls), AdvertisementSyntax.name(name, Advertisement.Kind.PIPE));
    }
}
