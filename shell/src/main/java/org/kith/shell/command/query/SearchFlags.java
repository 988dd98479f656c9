package org.kith.shell.command.query;

import com.google.common.base.Ticker;
import com.google.common.collect.Comparators;
import com.google.common.primitives.Doubles;
import com.google.gson.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.KithException;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.picture.Connection;
import org.kith.shell.picture.GraphFormat;
import org.kith.shell.session.Session;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.StrategyName;
import org.kith.storage.association.UnknownTermException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What paths and relate have in common: the two ends, the ranking, the strategy, the budget and the output file. */
final class SearchFlags {
    /** How many the text shows without --limit. */
    private static final int PAGE = 20;

    /** The time allowed for fetching a picture's labels, even if the search has used up the limit. */
    private static final Duration LEAST_FOR_LABELS = Duration.ofSeconds(2);

    @Parameters(
            index = "0",
            paramLabel = "IRI",
            description = "One end: an <IRI>, a prefixed name, or a label such as \"Bill Clinton\".")
    String from;

    @Parameters(index = "1", paramLabel = "IRI", description = "The other end.")
    String to;

    @Option(names = "-k", paramLabel = "K", description = "The most edges. Default: ${DEFAULT-VALUE}.")
    int k = PathQuery.DEFAULT_K;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "List so many. Default: the first 20, or in JSON the first 1,000.")
    @Nullable
    Integer limit;

    @Option(names = "--count", description = "Only count them.")
    boolean countOnly;

    @Option(names = "--rank", description = "Order by interest: short, by rare predicates, through few hubs.")
    boolean rank;

    @Option(
            names = "--weight",
            paramLabel = "WHAT=W",
            description =
                    "Rank with a weight for a predicate or for a node's knowledge base, as in dbp:spouse=3 or n7=0.5. May be repeated.")
    List<String> weights = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write the connecting subgraph as .ttl, as .dot, or as an .html picture.")
    @Nullable
    UserFile out;

    @Option(
            names = "--strategy",
            paramLabel = "STRATEGY",
            description = "One of ${COMPLETION-CANDIDATES}. All give the same answer. Default: ${DEFAULT-VALUE}.")
    StrategyName strategy = StrategyName.AUTO;

    @Option(
            names = "--radius",
            paramLabel = "R",
            description = "The radius of a zone, in hops between peers. Default: 3.")
    @Nullable
    Integer radius;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "Stop after so long, and return what there is. Default: 2m.")
    Duration timeLimit = PathQuery.DEFAULT_TIME_LIMIT;

    @Option(
            names = "--memory",
            paramLabel = "MIB",
            description = "Stop when the gathered edges take so much. Default: a quarter of the heap.")
    @Nullable
    Integer memory;

    /** A value out of range is wrong usage. */
    PathQuery query(PathNotation notation, UnaryOperator<PathQuery> more) {
        if (radius != null && strategy != StrategyName.ZONE) {
            throw new UsageException("--radius is for --strategy zone");
        }
        if (out != null) {
            GraphFormat.of(out.name());
        }
        try {
            var query = new PathQuery(notation.read(from), notation.read(to))
                    .k(k)
                    .strategy(strategy)
                    .timeLimit(timeLimit)
                    .withEdges(out != null);
            Optional.ofNullable(radius).ifPresent(query::radius);
            Optional.ofNullable(limit).ifPresent(query::limit);
            Optional.ofNullable(memory).ifPresent(mib -> query.memory((long) mib << 20));
            return more.apply(isRanked() ? ranked(query, notation) : query);
        } catch (KithException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    boolean isRanked() {
        return rank || !weights.isEmpty();
    }

    private PathQuery ranked(PathQuery query, PathNotation notation) {
        Map<Node, Double> byPredicate = new LinkedHashMap<>();
        Map<String, Double> byBase = new LinkedHashMap<>();
        for (String word : weights) {
            int equals = word.lastIndexOf('=');
            Double weight = equals < 1 ? null : Doubles.tryParse(word.substring(equals + 1));
            if (weight == null) {
                throw new UsageException(
                        "--weight takes a predicate or a node and a number, as in dbp:spouse=3, not '" + word + "'");
            }
            String what = word.substring(0, equals);
            if (what.matches("[^:<]+|.*[^<>]:\\d+")) {
                byBase.put(what, weight);
            } else {
                byPredicate.put(notation.read(what), weight);
            }
        }
        return query.ranked(byPredicate, byBase);
    }

    /** Starts the clock. */
    Deadline deadline() {
        return new Deadline(timeLimit, Ticker.systemTicker());
    }

    /** How many to list. */
    int listed(boolean asJson) {
        return countOnly ? 0 : limit != null ? limit : asJson ? PathQuery.LISTED : PAGE;
    }

    /** Runs a search. An error about an unknown term shows it with the session's prefixes. */
    static <T> Found<T> run(PathNotation notation, Supplier<Found<T>> search) {
        try {
            return search.get();
        } catch (UnknownTermException e) {
            throw new KithException(e.describe(notation::write), e);
        }
    }

    /** The reply to a search, after the subgraph has been written if that was asked for. */
    Reply reply(
            Session session,
            Found<?> found,
            Deadline deadline,
            Supplier<Connection> subgraph,
            Supplier<JsonObject> json,
            SearchListing<?> results) {
        UserFile file = out;
        List<String> warnings = new ArrayList<>(found.notes());
        int written = file == null ? 0 : write(session, file, subgraph.get(), deadline, warnings);
        Cost upkeep = found.upkeep();
        SearchListing<?> listing = results.followedBy(page -> {
            if (file != null) {
                page.line("wrote " + Text.count(written, "edge") + " to " + file);
            }
            if (upkeep.messages() > 0) {
                page.aside("upkeep, which later searches share: " + Text.count(upkeep.messages(), "message") + ", "
                        + Text.bytes(upkeep.bytes()));
            }
        });
        return Reply.of(
                        () -> {
                            JsonObject result = Json.add(json.get(), "strategy", strategy.toString());
                            Json.add(result, "entitiesVisited", found.visited(), "triplesFetched", found.fetched());
                            result.add("upkeep", Json.object("messages", upkeep.messages(), "bytes", upkeep.bytes()));
                            if (file != null) {
                                result.add("out", Json.object("file", file.name(), "edges", written));
                            }
                            return result;
                        },
                        listing::print)
                .streaming(listing)
                .costing(found.cost())
                .lacking(found.gaps())
                .warning(warnings);
    }

    private static int write(
            Session session, UserFile file, Connection bare, Deadline deadline, List<String> warnings) {
        GraphFormat format = GraphFormat.of(file.name());
        Found<Map<Node, String>> labels = session.peer()
                .associations()
                .labels(
                        Connection.entities(format.labelled(bare.edges())),
                        Comparators.max(deadline.left(), LEAST_FOR_LABELS));
        if (!labels.complete()) {
            warnings.add(
                    "labels may be missing from " + file + ": " + labels.gaps().get(0));
        }
        var graph = new Connection(bare.from(), bare.to(), bare.edges(), bare.spelling(), labels.value());
        var written = new AtomicInteger();
        session.files()
                .write(
                        file,
                        into -> written.set(
                                format.write(graph, session.prefixes().asMap(), into)));
        warnings.addAll(format.warnings(graph.edges()));
        if (written.get() < graph.edges().size()) {
            warnings.add("the picture has " + Text.number(written.get()) + " of "
                    + Text.count(graph.edges().size(), "edge")
                    + ", from the first paths; choose them with --rank and --limit, or write .ttl or .dot for all");
        }
        return written.get();
    }
}
