package org.kith.shell.command.peers;

import com.google.common.base.Joiner;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Discovery;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Listing;
import org.kith.overlay.service.Search;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "groups", description = "Discover the peer groups: the world, the domains, and those that peers made.")
public final class GroupsCommand implements ServiceAction {
    @Parameters(paramLabel = "PATTERN", arity = "0..1", description = "Only names that match; * and ? are wildcards.")
    @Nullable
    String pattern;

    private record Line(String name, String kind, Map<String, String> attributes, boolean joined, boolean current) {
        static Line of(Advertisement advertisement, List<Group> joined, Group current) {
            var group = new Group(advertisement.name());
            String kind = group.isMade() ? "made" : group.isDomain() ? "domain" : "world";
            return new Line(
                    advertisement.name(),
                    kind,
                    AdvertisementSyntax.attributeMap(advertisement),
                    joined.contains(group),
                    current.name().equals(advertisement.name()));
        }

        List<String> row() {
            return List.of(
                    name,
                    kind,
                    current ? "current" : joined ? "joined" : "",
                    Joiner.on(", ").withKeyValueSeparator('=').join(attributes));
        }
    }

    @Override
    public Reply run(Session session, ServiceCalls calls) {
        List<Group> joined = calls.joined();
        Discovery.Found found =
                calls.search(Group.WORLD, Search.named(Advertisement.Kind.GROUP, pattern == null ? "*" : pattern));
        var world = new Advertisement(Advertisement.Kind.GROUP, Group.WORLD.name(), List.of());
        List<Line> lines = Stream.concat(
                        pattern == null ? Stream.of(world) : Stream.empty(),
                        found.listings().stream()
                                .map(Listing::advertisement)
                                .sorted(Comparator.comparing(Advertisement::name, Text.BY_NAME)))
                .map(group -> Line.of(group, joined, session.group()))
                .toList();
        return Reply.table(
                        "groups", lines, List.of("name", "kind", "", ""), Line::row, Text.count(lines.size(), "group"))
                .lacking(found.gaps());
    }
}
