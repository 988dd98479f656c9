package org.kith.shell;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.command.Session;
import org.kith.shell.http.SparqlServer;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import org.kith.shell.remote.Reception;
import org.kith.storage.index.Placement;
import org.kith.storage.standalone.StandaloneNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "node", description = "Run one node of an overlay until it is stopped.")
final class NodeProgram implements Program {
    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            required = true,
            description = "Where other nodes and shells reach it. Port 0 is any free one.")
    Endpoint listen;

    @Option(names = "--domain", paramLabel = "IRI", required = true, description = "Such as http://xmlns.com.")
    String domain;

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

    @Mixin
    HttpFlags http;

    @Override
    public Status run(Printer printer) {
        http.requireSafe("--listen", listen);
        for (Endpoint contact : contacts) {
            if (listen.isLoopback() && !contact.isLoopback()) {
                throw new UsageException("--join " + contact + " could not reach a node on loopback; give --listen"
                        + " this machine's own address");
            }
        }
        Domain home = domain();
        try (StandaloneNode node = StandaloneNode.open(listen, home, data);
                var unused = new Reception(node);
                SparqlServer server = http.bind()) {
            node.start(contacts, printer::warn);
            if (server != null) {
                server.start(Session.at(node)::withPeer);
            }
            printer.page().line("ready " + node.name() + " " + home + (server == null ? "" : " " + server.url()));
            printer.console().out().flush();
            printer.console().awaitSignal();
            return Status.DONE;
        }
    }

    private Domain domain() {
        String iri = domain.replaceFirst("^<(.*)>$", "$1");
        if (!iri.matches("(?i)[a-z][a-z\\d+.-]*:(//[^/\\s]\\S*|(?!//|\\d+$)\\S*)")) {
            throw new UsageException("--domain " + domain + " is no IRI; give one such as http://xmlns.com");
        }
        return Placement.domain(iri);
    }
}
