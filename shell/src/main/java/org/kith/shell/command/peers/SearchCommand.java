package org.kith.shell.command.peers;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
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
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "search",
        description = {
            "Discover advertisements in the current group, by type, name and attribute.",
            "Peers, domains and knowledge bases are found without having been shared."
        },
        footer = "%nExample: search --type kb domain=*dbpedia*")
public final class SearchCommand implements ServiceAction {
    @Parameters(
            paramLabel = "PATTERN",
            description = "For the name, or ATTRIBUTE=PATTERN; all must match. * and ? are wildcards, and case does not"
                    + " matter. Every advertisement has the attributes name, peer and domain.")
    List<String> patterns = new ArrayList<>();

    @Option(
            names = {"-t", "--type"},
            paramLabel = "TYPE",
            description = "${COMPLETION-CANDIDATES}. Default: all.")
    Advertisement.@Nullable Kind kind;

    @Mixin
    GroupFlag scope;

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        var search = new Search(
                kind,
                Lists.transform(
                        patterns, word -> AdvertisementSyntax.attribute(word.contains("=") ? word : "name=" + word)));
        Group group = scope.group(calls);
        Discovery.Found found = calls.search(group, search);
        List<Listing> listings = found.listings().stream()
                .sorted(Comparator.comparing(
                        Listing::advertisement,
                        Comparator.comparing(Advertisement::kind).thenComparing(Advertisement::name, Text.BY_NAME)))
                .toList();
        return Reply.of(
                        () -> Json.object(
                                "group",
                                group.name(),
                                "advertisements",
                                Lists.transform(listings, SearchCommand::json)),
                        page -> {
                            page.table(
                                    List.of("type", "name", "peer", "expires in", "attributes"),
                                    Lists.transform(listings, SearchCommand::row));
                            page.line(Text.count(listings.size(), "advertisement") + " in " + group);
                        })
                .lacking(found.gaps());
    }

    private static JsonObject json(Listing listing) {
        JsonObject json = AdvertisementSyntax.json(listing.advertisement());
        json.addProperty("peer", listing.publisher().name());
        json.addProperty("domain", listing.publisher().domain().iri());
        json.addProperty("millisLeft", listing.millisLeft() == 0 ? null : Long.valueOf(listing.millisLeft()));
        return json;
    }

    private static List<String> row(Listing listing) {
        Advertisement advertisement = listing.advertisement();
        return List.of(
                advertisement.kind().toString(),
                advertisement.name(),
                listing.publisher().name(),
                listing.millisLeft() == 0 ? "" : Text.duration(listing.millisLeft()),
                AdvertisementSyntax.attributes(advertisement));
    }
}
