package org.kith.shell.command.peers;

import com.google.common.collect.Lists;
import java.util.Comparator;
import java.util.List;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Discovery;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Listing;
import org.kith.overlay.service.Search;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "peers", description = "Discover the live peers of the current group.")
public final class PeersCommand implements ServiceAction {
    @Parameters(paramLabel = "PATTERN", arity = "0..1", description = "Only names that match; * and ? are wildcards.")
    String pattern = "*";

    @Mixin
    GroupFlag scope;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        Group group = scope.group(calls);
        Discovery.Found found = calls.search(group, Search.named(Advertisement.Kind.PEER, pattern));

        List<Contact> peers = found.listings().stream()
                .map(Listing::publisher)
                .sorted(Comparator.comparing(Contact::name, Text.BY_NAME))
                .toList();
        return Reply.of(
                        () -> Json.object(
                                "group", group.name(), "peers", Lists.transform(peers, AdvertisementSyntax::json)),
                        page -> {
                            page.table(List.of("name", "domain", "id"), Lists.transform(peers, PeersCommand::row));
                            page.line(Text.count(peers.size(), "peer") + " in " + group);
                        })
                .lacking(found.gaps());
    }

    private static List<String> row(Contact peer) {
        return List.of(peer.name(), peer.domain().iri(), peer.peer().id().toString());
    }
}
