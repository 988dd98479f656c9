package org.kith.shell.command.peers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that describe an advertisement. */
final class AdvertisementFlags {
    @Parameters(
            index = "0",
            paramLabel = "NAME",
            arity = "0..1",
            description = "Its name, or an advertisement from mkadv. Default for peer and kb: the node's name.")
    @Nullable
    String word;

    @Parameters(index = "1..*", paramLabel = "ATTRIBUTE=VALUE", description = "What 'search' can find it by.")
    List<String> attributes = new ArrayList<>();

    @Option(
            names = {"-t", "--type"},
            paramLabel = "TYPE",
            description = "${COMPLETION-CANDIDATES}. Default: other.")
    Advertisement.@Nullable Kind kind;

    Advertisement read(Session session) {
        boolean ofNode = kind == Advertisement.Kind.PEER || kind == Advertisement.Kind.KB;
        if (word != null && (word.startsWith("{") || !word.contains("="))) {
            return AdvertisementSyntax.read(word, kind, attributes);
        }
        if (!ofNode) {
            throw new UsageException("the advertisement needs a name, before any attributes");
        }
        return AdvertisementSyntax.read(
                session.name(),
                kind,
                Stream.concat(Stream.ofNullable(word), attributes.stream()).toList());
    }
}
