package org.kith.shell.command.query;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.picture.Connection;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.association.ClassLinks;
import org.kith.storage.association.Edge;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.Relations;
import org.kith.storage.association.Relations.Association;
import org.kith.storage.association.Relations.Relation;
import org.kith.storage.association.StrategyName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "relate",
        description = "Tell how two entities are related: by a path, a join, a common parent or a likeness.")
public final class RelateCommand implements SessionAction {
    @Mixin
    SearchFlags flags;

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            split = ",",
            description = "path, join, cp (common parent) or iso (ρ-isomorphism). May be repeated. Default: all.")
    List<Relation> kinds = new ArrayList<>();

    @Option(
            names = "--ceiling",
            paramLabel = "IRI",
            description = "The most general class that may be a common parent.")
    @Nullable
    String ceiling;

    @Option(
            names = "--strict",
            description = "Take properties for alike only if one lies below the other, and not as siblings.")
    boolean strict;

    @Option(names = "--classes", description = "The two are classes: list the property sequences that can link them.")
    boolean classes;

    @Override
    public Reply run(Session session) {
        var notation = new PathNotation(session.prefixes());
        PathQuery query = flags.query(notation, basic -> basic.withEdges(false));
        if (classes) {
            return linkClasses(session, notation, query);
        }
        var wanted = new Relations.Wanted(
                kinds.isEmpty() ? EnumSet.allOf(Relation.class) : EnumSet.copyOf(kinds),
                ceiling == null ? null : notation.read(ceiling),
                strict);
        Deadline deadline = flags.deadline();
        Found<Relations> found =
                SearchFlags.run(notation, () -> session.peer().associations().relate(query, wanted));
        Relations relations = found.value();
        List<List<Association>> byKind = Arrays.stream(Relation.values())
                .map(kind -> ofKind(relations.list(), kind))
                .toList();
        Set<Edge> edges = new LinkedHashSet<>();
        boolean allEdges = flags.out == null || addEdges(byKind, deadline, edges);
        return flags.reply(
                        session,
                        found,
                        deadline,
                        () -> new Connection(
                                relations.from(), relations.to(), List.copyOf(edges), notation::write, Map.of()),
                        () -> Json.object(
                                "from",
                                notation.inFull(relations.from()),
                                "to",
                                notation.inFull(relations.to()),
                                "counts",
                                relations.counts().entrySet().stream()
                                        .collect(ImmutableMap.toImmutableMap(
                                                count -> count.getKey().toString(), Map.Entry::getValue))),
                        new SearchListing<Association>(
                                "associations",
                                Lists.transform(byKind, some -> Iterables.limit(some, flags.listed(true))),
                                deadline,
                                one -> json(one, notation),
                                (listed, page) -> print(relations, listed, notation, page)))
                .lacking(allEdges ? List.of() : List.of(deadline.gap("the subgraph")));
    }

    /** Uses binary search, since the list is sorted by kind and builds each association only when it is read. */
    private static List<Association> ofKind(List<Association> all, Relation kind) {
        int from = -1
                - Collections.binarySearch(
                        Lists.transform(all, one -> one.kind().compareTo(kind) >= 0 ? 1 : -1), 0);
        int to = -1
                - Collections.binarySearch(
                        Lists.transform(all, one -> one.kind().compareTo(kind) > 0 ? 1 : -1), 0);
        return all.subList(from, to);
    }

    /** Returns whether there was time for all. */
    private static boolean addEdges(List<List<Association>> byKind, Deadline deadline, Set<Edge> edges) {
        boolean all = true;
        for (List<Association> some : byKind) {
            all &= deadline.readWhile(some, one -> {
                one.sequences().forEach(sequence -> sequence.steps().forEach(step -> edges.add(step.edge())));
                return true;
            });
        }
        return all;
    }

    private static JsonObject json(Association association, PathNotation notation) {
        return Json.object(
                "kind",
                association.kind().toString(),
                "length",
                association.length(),
                "meeting",
                association.meeting().map(notation::inFull).orElse(null),
                "sequences",
                Lists.transform(association.sequences(), notation::json));
    }

    private void print(
            Relations relations, SearchListing.Sections<Association> listed, PathNotation notation, Page page) {
        relations.counts().forEach((kind, count) -> {
            int shown =
                    Math.min(flags.listed(false), ofKind(relations.list(), kind).size());
            String noun = switch (kind) {
                case PATH -> "directed path";
                case JOIN -> "join";
                case CP -> "common parent";
                case ISO -> "ρ-isomorphism";
            };
            page.heading(Text.count(count, noun)
                    + (shown == 0 || shown == count ? "" : ", the " + (flags.isRanked() ? "best " : "first ") + shown));
            listed.print(List.of(Relation.values()).indexOf(kind), shown, one -> {
                String measure = PathNotation.measure(one.sequences().get(0).interest(), one.length());
                notation.print(measure, one.sequences().get(0), page);
                one.sequences().stream()
                        .skip(1)
                        .forEach(second -> notation.print(" ".repeat(measure.length()), second, page));
            });
        });
    }

    private Reply linkClasses(Session session, PathNotation notation, PathQuery query) {
        if (!kinds.isEmpty()
                || ceiling != null
                || strict
                || flags.isRanked()
                || flags.out != null
                || flags.strategy != StrategyName.AUTO) {
            throw new UsageException("--classes takes only -k, --limit, --count, --time-limit and --memory");
        }
        Deadline deadline = flags.deadline();
        Found<ClassLinks> found =
                SearchFlags.run(notation, () -> session.peer().associations().classLinks(query));
        ClassLinks links = found.value();
        var listing = new SearchListing<ClassLinks.Sequence>(
                "associations",
                List.of(Iterables.limit(links.list(), flags.listed(true))),
                deadline,
                sequence -> json(sequence, notation),
                (listed, page) -> print(links, listed, notation, page));
        return Reply.of(
                        () -> Json.object(
                                "from",
                                notation.inFull(links.from()),
                                "to",
                                notation.inFull(links.to()),
                                "count",
                                links.count()),
                        listing::print)
                .streaming(listing)
                .costing(found.cost())
                .lacking(found.gaps())
                .warning(found.notes());
    }

    private void print(
            ClassLinks links, SearchListing.Sections<ClassLinks.Sequence> listed, PathNotation notation, Page page) {
        page.stream(table -> {
            table.table(List.of("from", "properties", "by multiple classification"), List.of());
            listed.print(
                    0,
                    flags.listed(false),
                    sequence -> table.row(new Page.Row(Page.Style.CELLS, "", row(sequence, notation))));
        });
        page.line(Text.count(links.count(), "property sequence") + " of up to " + flags.k + " can link "
                + notation.write(links.from()) + " and " + notation.write(links.to()));
    }

    private static JsonObject json(ClassLinks.Sequence sequence, PathNotation notation) {
        return Json.object(
                "origin",
                notation.inFull(sequence.origin()),
                "properties",
                Lists.transform(sequence.properties(), notation::inFull),
                "bridges",
                Lists.transform(
                        sequence.bridges(),
                        bridge -> Json.object(
                                "from",
                                notation.inFull(bridge.from()),
                                "to",
                                notation.inFull(bridge.to()),
                                "witness",
                                notation.inFull(bridge.witness()))));
    }

    private static List<String> row(ClassLinks.Sequence sequence, PathNotation notation) {
        return List.of(
                notation.write(sequence.origin()),
                String.join(" / ", Lists.transform(sequence.properties(), notation::write)),
                String.join(
                        "; ",
                        Lists.transform(
                                sequence.bridges(),
                                bridge -> notation.write(bridge.witness()) + " is both " + notation.write(bridge.from())
                                        + " and " + notation.write(bridge.to()))));
    }
}
