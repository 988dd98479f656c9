package org.kith.shell.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.link.OverlayKey;
import org.kith.overlay.node.Settings;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.Port;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.shell.http.PeerAccess;
import org.kith.shell.http.SparqlServer;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.remote.CommandServer;
import org.kith.shell.session.NodeSession;
import org.kith.storage.index.Placement;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.standalone.StandaloneNode;
import org.kith.storage.standalone.Standing;
import org.kith.testbed.launch.TestbedSlice;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "node", description = "Run one node of an overlay, or one slice of a testbed, until it is stopped.")
final class NodeProgram implements Program {
    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            required = true,
            description = "Where it listens. Port 0 is any free one. A slice takes ports from this one on.")
    Endpoint listen;

    @Option(
            names = "--advertise",
            paramLabel = "HOST:PORT",
            description = "Where the others reach it, if not at --listen. Port 0 is that of --listen.")
    @Nullable
    Endpoint advertise;

    @Option(
            names = "--domain",
            paramLabel = "IRI",
            description = "Such as http://xmlns.com. Default: the folder's, or that of most of the --load.")
    @Nullable
    String domain;

    @Mixin
    RuleFlag rule;

    @Option(
            names = "--load",
            paramLabel = "FILE",
            arity = "1..*",
            description = "RDF files to load before it is ready.")
    List<Path> load = new ArrayList<>();

    @Option(
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "Its folder. Started on it again, it needs no --join.")
    Path data;

    @Option(
            names = "--join",
            paramLabel = "HOST:PORT",
            description = "Any member of the overlay. May be repeated. Without it a new node starts a new overlay.")
    List<Endpoint> contacts = new ArrayList<>();

    @Option(
            names = "--replicas",
            paramLabel = "R",
            description = "On how many nodes the records of this node's keys are kept. Default: ${DEFAULT-VALUE}.")
    int replicas = Settings.DEFAULT_REPLICAS;

    @Mixin
    KeyFlag key;

    @Mixin
    HttpFlags http;

    @Mixin
    SliceFlags slice;

    @Spec
    CommandSpec spec;

    @Override
    public Status run(Printer printer) {
        Port port = port();
        Settings.requireReplicas(replicas);
        if (slice.areWanted() && domain != null) {
            throw new UsageException("--domain is for a single node; a slice has the domains of its testbed");
        }
        if (slice.areWanted() && !load.isEmpty()) {
            throw new UsageException("--load is for a single node; load into a slice with kith shell --connect");
        }
        if (Files.exists(data) && !Files.isDirectory(data)) {
            throw new KithException("--data " + data + " is a file; name a folder");
        }
        OverlayKey secret = key.read(printer);
        if (slice.areWanted()) {
            runSlice(port, secret, printer);
        } else {
            Syntax.refuse(spec, "slice", "is for a slice, which needs --topology or --nodes");
            runOne(port, secret, printer);
        }
        LoggerFactory.getLogger(NodeProgram.class).info("Stopped; {} is closed", data);
        return Status.DONE;
    }

    private void runOne(Port port, @Nullable OverlayKey secret, Printer printer) {
        try (Documents own = load.isEmpty() ? null : Documents.read(load, ReadOptions.DEFAULT, quads -> {});
                ZmqNetwork network = ZmqNetwork.tcp(secret);
                StandaloneNode node = StandaloneNode.open(network, port, standing(own), replicas, data);
                var unused = new CommandServer(node);
                SparqlServer server = http.bind()) {
            node.start(contacts, Duration.ZERO, printer::warn);
            if (own != null) {
                own.warnings().forEach(printer::warn);
                node.peer().load(own.whole(), new Meter(), published -> {});
                printer.note("loaded " + Text.count(own.size(), "triple"));
            }
            serve(List.of(node), node.peer().node().identity().domain().iri(), secret, server, printer);
        }
    }

    private void runSlice(Port port, @Nullable OverlayKey secret, Printer printer) {
        List<CommandServer> receptions = new ArrayList<>();
        try (TestbedSlice nodes = slice.open(data, rule, replicas, port, secret)) {
            try (SparqlServer server = http.bind()) {
                nodes.start(
                        contacts, node -> receptions.add(new CommandServer(node)), printer::warn, printer::progress);
                printer.note("joined " + Text.count(nodes.nodes().size(), "node"));
                serve(nodes.nodes(), "slice " + slice.part, secret, server, printer);
            } finally {
                receptions.forEach(CommandServer::close);
            }
        }
    }

    private static void serve(
            List<StandaloneNode> nodes,
            String what,
            @Nullable OverlayKey secret,
            @Nullable SparqlServer server,
            Printer printer) {
        if (server != null) {
            server.start(nodes.stream()
                    .<PeerAccess>map(node -> new NodeSession(node)::withPeer)
                    .toList());
        }
        String name = nodes.get(0).name();
        var log = LoggerFactory.getLogger(NodeProgram.class);
        log.info("Serving at {} {}", name, secret == null ? "without a key" : "under key " + secret.fingerprint());

        printer.page().line("ready " + name + " " + what + (server == null ? "" : " " + server.url()));
        printer.console().out().flush();
        printer.console().awaitSignal();
        log.info("Stopping");
    }

    private Port port() {
        Endpoint told = Objects.requireNonNullElse(advertise, listen);
        for (Endpoint endpoint : List.of(listen, told)) {
            if (!endpoint.isLoopback() && key.file == null && !http.insecure) {
                throw new UsageException(endpoint + " is beyond loopback; give --key a file from kith keygen, or add"
                        + " --insecure if you trust all who can reach it");
            }
        }
        if (told.host().isAnyLocalAddress()) {
            throw new UsageException("the other nodes cannot reach this one at " + told + "; give --advertise an"
                    + " address at which they reach this machine");
        }
        for (Endpoint contact : contacts) {
            if (told.isLoopback() && !contact.isLoopback()) {
                throw new UsageException("--join " + contact + " could not reach a node on loopback; give "
                        + (advertise == null ? "--listen" : "--advertise") + " this machine's own address");
            }
        }
        return new Port(listen, told);
    }

    private Standing standing(@Nullable Documents own) {
        Optional<Standing> stored = Standing.of(data);
        Placement placement = Placement.of(data, stored.map(Standing::rule).orElse(null), rule.read());
        if (domain != null) {
            return new Standing(placement.domain(iri(domain)), placement);
        }
        return stored.or(() -> Optional.ofNullable(own)
                        .flatMap(files -> Placement.largestFirst(placement.weigh(files.whole())).stream()
                                .findFirst())
                        .map(major -> new Standing(major, placement)))
                .orElseThrow(
                        () -> new UsageException(
                                "give --domain an IRI such as http://xmlns.com, or --load data to choose it by, or --topology for a slice"));
    }

    private static String iri(String domain) {
        String iri = domain.replaceFirst("^<(.*)>$", "$1");
        if (!iri.matches("(?i)[a-z][a-z\\d+.-]*:(//[^/\\s]\\S*|(?!//|\\d+$)\\S*)")) {
            throw new UsageException("--domain " + domain + " is no IRI; give one such as http://xmlns.com");
        }
        return iri;
    }
}
