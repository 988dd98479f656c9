package org.kith.shell.command;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.jena.query.Query;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.shell.input.SparqlKind;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.storage.Answer;
import org.kith.storage.index.Placement;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Run SPARQL from a file, within chosen domains, or into a file.")
final class QueryAction implements Action {
    private static final Pattern DECLARATION = Pattern.compile("(?i)\\bPREFIX\\s+([^\\s:]*):");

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

    @Mixin
    Presentation presentation;

    @Override
    public Reply run(Session session) {
        if (file == null && typed != null) {
            return run(typed, session);
        }
        if (file == null || typed != null) {
            throw new UsageException("query takes either SPARQL or -f FILE");
        }
        List<String> warnings = new ArrayList<>();
        String text = session.desk().text(file, warnings::add);
        try {
            return run(text, session).warning(warnings);
        } catch (KithException e) {
            throw new KithException(file + ": " + e.getMessage(), e);
        }
    }

    private Reply run(String text, Session session) {
        return switch (SparqlKind.of(text)) {
            case NOTHING -> throw new KithException("the query is empty");
            case UPDATE -> throw new KithException("SPARQL Update is not supported; add data with the load command");
            case DECLARATIONS -> {
                // The parser takes declarations only in front of a query.
                parse(text + "\nASK {}", session.prefixes());
                yield Reply.of(
                        () -> Json.object("prefixes", session.prefixes().asMap()),
                        page -> page.line(Text.number(session.prefixes().names().size()) + " prefixes are known"));
            }
            case QUERY -> answer(parse(text, session.prefixes()), session);
        };
    }

    private Reply answer(Query query, Session session) {
        Set<Domain> within = domains.stream()
                .map(word -> Placement.domain(session.prefixes().expand(word)))
                .collect(ImmutableSet.toImmutableSet());
        Answer<Result> answer = session.peer().query(query, within);
        return presentation
                .reply(answer.value(), session)
                .costing(answer.cost())
                .lacking(answer.gaps());
    }

    /** What the query declares stays known for later commands. */
    private static Query parse(String text, Prefixes prefixes) {
        Query query = Sparql.parse(text, prefixes.asMapping());
        Set<String> declared =
                DECLARATION.matcher(text).results().map(match -> match.group(1)).collect(Collectors.toSet());
        prefixes.declare(Maps.filterKeys(query.getPrefixMapping().getNsPrefixMap(), declared::contains));
        return query;
    }
}
