package org.kith.shell.command;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Pipe;
import picocli.CommandLine.Option;

/** The flag that points one command at another group than the current one. */
final class InGroup {
    @Option(
            names = {"-g", "--group"},
            paramLabel = "GROUP",
            description = "Work in this group. Default: the one that chpgrp chose, or else world.")
    @Nullable
    String word;

    Group group(Errand errand) {
        return errand.group(word);
    }

    Pipe pipe(String name, Errand errand) {
        return name.equals(Pipe.TALK.name())
                ? Pipe.TALK
                : new Pipe(group(errand), Advertisements.name(name, Advertisement.Kind.PIPE));
    }
}
