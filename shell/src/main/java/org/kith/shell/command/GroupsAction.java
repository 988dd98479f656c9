package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Discovery;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Listing;
import org.kith.overlay.service.Search;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "groups", description = "Discover the peer groups: the world, the domains, and those that peers made.")
final class GroupsAction implements ServiceAction {
    @Parameters(paramLabel = "PATTERN", arity = "0..1", description = "Only names that match; * and ? are wildcards.")
    @Nullable
    String pattern;

    private record Line(Advertisement advertisement, boolean joined, boolean current) {
        String kind() {
            var group = new Group(advertisement.name());
            return group.isMade() ? "made" : group.isDomain() ? "domain" : "world";
        }

        JsonObject json() {
            return Json.object(
                    "name", advertisement.name(),
                    "kind", kind(),
                    "attributes", Advertisements.json(advertisement).get("attributes"),
                    "joined", joined,
                    "current", current);
        }

        List<String> row() {
            return List.of(
                    advertisement.name(),
                    kind(),
                    current ? "current" : joined ? "joined" : "",
                    Advertisements.attributes(advertisement));
        }
    }

    @Override
    public Reply run(Session session, Errand errand) {
        List<Group> joined = errand.joined();
        Discovery.Found found =
                errand.search(Group.WORLD, Search.named(Advertisement.Kind.GROUP, pattern == null ? "*" : pattern));
        var world = new Advertisement(Advertisement.Kind.GROUP, Group.WORLD.name(), List.of());
        List<Line> lines = Stream.concat(
                        pattern == null ? Stream.of(world) : Stream.empty(),
                        found.listings().stream()
                                .map(Listing::advertisement)
                                .sorted(Comparator.comparing(Advertisement::name, Text.BY_NAME)))
                .map(group -> new Line(
                        group,
                        joined.contains(new Group(group.name())),
                        session.group().name().equals(group.name())))
                .toList();
        return Reply.of(() -> Json.object("groups", Lists.transform(lines, Line::json)), page -> {
                    page.table(List.of("name", "kind", "", ""), Lists.transform(lines, Line::row));
                    page.line(Text.count(lines.size(), "group"));
                })
                .lacking(found.gaps());
    }
}
