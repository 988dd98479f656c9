package org.kith.shell.command.query;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.shell.format.Prefixes;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import org.kith.storage.QueryOptions;
import org.kith.storage.sparql.Sparql;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that say where a piece of SPARQL comes from, what it sees, and how long it may take. */
final class SparqlFlags {
    private static final Pattern DECLARATION = Pattern.compile("(?i)\\bPREFIX\\s+([^\\s:]*):");

    enum Inference {
        NONE,
        RDFS
    }

    @Parameters(paramLabel = "SPARQL", arity = "0..1", description = "The query as typed, after the flags.")
    @Nullable
    String typed;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the query from a file.")
    @Nullable
    UserFile file;

    @Option(
            names = "--domain",
            paramLabel = "DOMAIN",
            description =
                    "Use only the triples that are placed in this domain, such as http://xmlns.com. May be repeated.")
    List<String> domains = new ArrayList<>();

    @Option(names = "--union", description = "Take all graphs together as the default graph.")
    boolean union;

    @Option(
            names = "--infer",
            paramLabel = "RULES",
            description = "rdfs adds what follows from subclasses, subproperties, domains and ranges. Default: none.")
    Inference inference = Inference.NONE;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "Give up after so long. Default: 10m.")
    Duration timeLimit = QueryOptions.DEFAULT.timeLimit();

    /** Runs the SPARQL that was typed or read. If it came from a file, errors name that file. */
    Reply withText(String command, Session session, Function<String, Reply> run) {
        if (timeLimit.toSeconds() < 1) {
            throw new UsageException("--time-limit must be at least 1 second");
        }
        if (file == null && typed != null) {
            return run.apply(typed);
        }
        if (file == null || typed != null) {
            throw new UsageException(command + " takes either SPARQL or -f FILE");
        }
        List<String> warnings = new ArrayList<>();
        String text = session.files().text(file, warnings::add);
        try {
            return run.apply(text).warning(warnings);
        } catch (KithException e) {
            throw new KithException(file + ": " + e.getMessage(), e);
        }
    }

    QueryOptions options(Session session) {
        Set<Domain> within = domains.stream()
                .flatMap(word -> session
                        .peer()
                        .placement()
                        .domainsUnder(session.prefixes().expand(word))
                        .stream())
                .collect(ImmutableSet.toImmutableSet());
        return new QueryOptions(within, union, inference == Inference.RDFS, timeLimit);
    }

    static Query parseQuery(String text, Prefixes prefixes) {
        Query query = Sparql.parse(text, prefixes.asMapping());
        keepDeclared(text, query.getPrefixMapping(), prefixes);
        return query;
    }

    /** What the text declares stays known for later commands. */
    static void keepDeclared(String text, PrefixMapping parsed, Prefixes prefixes) {
        Set<String> declared =
                DECLARATION.matcher(text).results().map(match -> match.group(1)).collect(Collectors.toSet());
        prefixes.declare(Maps.filterKeys(parsed.getNsPrefixMap(), declared::contains));
    }
}
