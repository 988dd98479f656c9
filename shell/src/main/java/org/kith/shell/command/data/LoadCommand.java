package org.kith.shell.command.data;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.node.Costed;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Action;
import org.kith.shell.session.NodeSession;
import org.kith.shell.session.Session;
import org.kith.shell.session.TestbedSession;
import org.kith.storage.ReplaceReport;
import org.kith.storage.Sharing;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.LoadReport;
import org.kith.testbed.Spread;
import org.kith.testbed.Testbed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "load", description = "Read RDF files into this node's knowledge base, and publish them.")
public final class LoadCommand implements Action {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "Files, folders, archives or patterns such as data/*.ttl.gz; - is standard input. A fault in one loads none.")
    List<UserFile> files;

    @Option(
            names = "--spread",
            paramLabel = "HOW",
            description =
                    "file gives each file to another node, in turn; hash and community cut the data over all nodes, the second keeping linked entities together. Default: ${DEFAULT-VALUE}.")
    Spread spread = Spread.NONE;

    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "What relative IRIs are resolved against. Default: each file's own place.")
    @Nullable
    String base;

    @Option(names = "--graph", paramLabel = "IRI", description = "The named graph for triples that name none.")
    @Nullable
    String graph;

    @Option(
            names = "--skip-bad-lines",
            description = "Leave out the bad lines of N-Triples or N-Quads, with a warning.")
    boolean skipBadLines;

    @Option(
            names = "--keep-local",
            description =
                    "Publish only which terms the knowledge base mentions. paths and relate read it; SPARQL does so only at its own node.")
    boolean keepLocal;

    @Option(names = "--fetch-contexts", description = "Download the remote contexts that JSON-LD files name.")
    boolean fetchContexts;

    @Option(
            names = "--replace",
            description =
                    "Also remove all that the files do not state, in any graph, and send only the difference. With --spread, from every node's knowledge base.")
    boolean replace;

    @Override
    public Reply onTestbed(TestbedSession session) {
        Testbed testbed = session.testbed();
        return run(
                session,
                reader -> replace
                        ? testbed.replace(session.current(), reader, spread, sharing(), session.progress())
                        : testbed.load(session.current(), reader, spread, sharing(), session.progress()));
    }

    @Override
    public Reply onNode(NodeSession session) {
        if (spread != Spread.NONE) {
            throw new KithException("--spread needs a testbed; connect to each node to load its own files");
        }
        return run(
                session,
                reader -> Costed.of(session.peer().node().host().network(), meter -> load(reader, session, meter)));
    }

    private Reply run(Session session, Function<Supplier<Documents>, Costed<LoadReport>> loader) {
        var options = new ReadOptions(
                base == null ? null : session.prefixes().expand(base),
                graph == null ? null : session.prefixes().expand(graph),
                skipBadLines,
                fetchContexts);
        AtomicBoolean parsed = new AtomicBoolean();
        try {
            Supplier<Documents> reader = () -> {
                Documents documents = session.files().documents(files, options);
                parsed.set(true);
                return documents;
            };
            return report(session, loader.apply(reader), replace);
        } catch (CancellationException e) {
            if (!parsed.get()) {
                throw new KithException("cancelled; nothing was loaded", e);
            }
            throw new KithException("cancelled; queries may see a part of these files until they are loaded again", e);
        }
    }

    private Sharing sharing() {
        return keepLocal ? Sharing.KEEP_LOCAL : Sharing.PUBLISH;
    }

    private LoadReport load(Supplier<Documents> reader, Session session, Meter meter) {
        try (Documents documents = reader.get()) {
            long size = documents.size();
            var done = new AtomicLong();
            Progress progress = session.progress();
            LongConsumer published = more -> progress.update("publishing", done.addAndGet(more), size);
            ReplaceReport change = replace
                    ? session.peer().replace(documents.whole(), sharing(), meter, published)
                    : new ReplaceReport(session.peer().load(documents.whole(), sharing(), meter, published), 0);
            return new LoadReport(
                    size,
                    change.added(),
                    documents.files(),
                    size == 0 ? 0 : 1,
                    documents.prefixes(),
                    documents.warnings(),
                    change.removed());
        }
    }

    /** Learns the files' prefixes, and reports what was loaded. */
    public static Reply report(Session session, Costed<LoadReport> load, boolean replaced) {
        LoadReport report = load.value();
        session.prefixes().learn(report.prefixes());
        return Reply.of(() -> json(report, replaced), page -> page.line(text(report, replaced)))
                .costing(load.cost())
                .warning(report.warnings());
    }

    private static JsonObject json(LoadReport report, boolean replaced) {
        JsonObject json = Json.object(
                "triples",
                report.triples(),
                "added",
                report.added(),
                "files",
                report.files(),
                "knowledgeBases",
                report.knowledgeBases());
        if (replaced) {
            json.addProperty("removed", report.removed());
        }
        return json;
    }

    private static String text(LoadReport report, boolean replaced) {
        return "loaded " + Text.count(report.triples(), "triple") + " from " + Text.count(report.files(), "file")
                + " into " + Text.count(report.knowledgeBases(), "knowledge base")
                + (replaced || report.added() < report.triples()
                        ? "; " + Text.number(report.added()) + " of them new"
                        : "")
                + (replaced ? "; removed " + Text.count(report.removed(), "triple") : "");
    }
}
