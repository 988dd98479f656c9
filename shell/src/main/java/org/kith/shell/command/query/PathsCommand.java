package org.kith.shell.command.query;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.picture.Connection;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.association.EntityPath;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.PathSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "paths", description = "Find the paths between two entities, across all knowledge bases.")
public final class PathsCommand implements SessionAction {
    /** How many subqueries the text of a plan shows. */
    private static final int PLAN_ROWS = 40;

    private static final int BORDER_PARTS = 2;

    @Mixin
    SearchFlags flags;

    @Option(names = "--directed", description = "Walk edges only from subject to object.")
    boolean directed;

    @Option(names = "--shortest", description = "Only the paths of the least length.")
    boolean shortest;

    @Option(
            names = "--via",
            paramLabel = "IRI",
            description = "A predicate, a class or an entity that each path must pass. May be repeated.")
    List<String> via = new ArrayList<>();

    @Option(names = "--avoid", paramLabel = "IRI", description = "One that no path may pass. May be repeated.")
    List<String> avoid = new ArrayList<>();

    @Option(names = "--max-degree", paramLabel = "N", description = "Pass no entity that has more edges than this.")
    int mostDegree = Integer.MAX_VALUE;

    @Option(names = "--same-as", description = "Take the two ends of an owl:sameAs edge for one entity.")
    boolean sameAs;

    @Option(
            names = "--explain",
            description = "Show the steps and the plan in place of the paths, as 'explain paths' does.")
    boolean explain;

    @Override
    public Reply run(Session session) {
        var notation = new PathNotation(session.prefixes());
        PathQuery query = flags.query(
                notation,
                basic -> basic.directed(directed)
                        .shortest(shortest)
                        .sameAs(sameAs)
                        .mostDegree(mostDegree)
                        .explained(explain)
                        .via(notation.read(via))
                        .avoid(notation.read(avoid)));
        Deadline deadline = flags.deadline();
        Found<PathSet> found =
                SearchFlags.run(notation, () -> session.peer().associations().paths(query));
        PathSet paths = found.value();
        return flags.reply(
                session,
                found,
                deadline,
                () -> new Connection(paths.from(), paths.to(), paths.edges(), notation::write, Map.of()),
                () -> json(found, notation),
                new SearchListing<EntityPath>(
                        "paths",
                        List.of(Iterables.limit(paths.list(), explain ? 0 : flags.listed(true))),
                        deadline,
                        notation::json,
                        (listed, page) -> print(found, listed, notation, page)));
    }

    private JsonObject json(Found<PathSet> found, PathNotation notation) {
        PathSet paths = found.value();
        JsonObject json = Json.object(
                "from",
                notation.inFull(paths.from()),
                "to",
                notation.inFull(paths.to()),
                "count",
                paths.count(),
                "byLength",
                paths.byLength(),
                "more",
                paths.more());
        if (explain) {
            Json.add(json, "steps", found.steps(), "plan", paths.plan());
        }
        return json;
    }

    private void print(
            Found<PathSet> found, SearchListing.Sections<EntityPath> listed, PathNotation notation, Page page) {
        PathSet paths = found.value();
        long shown = 0;
        if (explain) {
            found.steps().forEach(page::line);
            printPlan(paths.plan(), page);
        } else {
            shown = listed.print(
                    0,
                    flags.listed(false),
                    path -> notation.print(PathNotation.measure(path.interest(), path.length()), path, page));
        }
        String lengths = IntStream.range(0, paths.byLength().size())
                .filter(i -> paths.byLength().get(i) > 0)
                .mapToObj(i -> Text.number(paths.byLength().get(i)) + " of length " + (i + 1))
                .collect(Collectors.joining(", "));
        page.line((paths.more() ? "the first " : "") + Text.count(paths.count(), "path") + " between "
                + notation.write(paths.from()) + " and " + notation.write(paths.to())
                + (lengths.isEmpty() ? " within " + Text.count(flags.k, "edge") : ": " + lengths));
        if (shown > 0 && shown < paths.count() && flags.limit == null) {
            page.aside("these are the " + (flags.isRanked() ? "best " : "first ") + shown + "; --limit N lists more");
        }
    }

    /** Shortens a border's name. It lists all who share the border, which for a hub may be every node. */
    private static String brief(String border) {
        List<String> holders = Splitter.on('+').splitToList(border.replace("http://", ""));
        return holders.size() <= BORDER_PARTS + 1
                ? String.join("+", holders)
                : String.join("+", holders.subList(0, BORDER_PARTS)) + "+" + (holders.size() - BORDER_PARTS) + " more";
    }

    /** Each level of the plan gets its share of the rows. */
    private static void printPlan(List<PathSet.Subquery> plan, Page page) {
        Collection<Collection<PathSet.Subquery>> byHolder =
                Multimaps.index(plan, PathSet.Subquery::holder).asMap().values();
        List<List<String>> rows = byHolder.stream()
                .flatMap(some -> some.stream()
                        .limit(plan.size() <= PLAN_ROWS ? PLAN_ROWS : Math.max(1, PLAN_ROWS / byHolder.size())))
                .limit(PLAN_ROWS)
                .map(one -> List.of(
                        one.holder(),
                        "ρ-path(" + brief(one.from()) + ", " + brief(one.to()) + ", " + one.limit() + ")"))
                .toList();
        page.table(List.of("domain or knowledge base", "query"), rows);
        if (rows.size() < plan.size()) {
            page.aside("these are " + rows.size() + " of the subqueries; --json lists up to 1,000 for each super-peer");
        }
    }
}
