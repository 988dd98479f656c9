package org.kith.example;

import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Discovery;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Listing;
import org.kith.overlay.service.Search;
import org.kith.overlay.transport.Endpoint;
import org.kith.overlay.transport.LinkDelay;
import org.kith.overlay.transport.Port;
import org.kith.overlay.transport.ZmqNetwork;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.sparql.Result;
import org.kith.storage.standalone.StandaloneNode;

/** Starts two nodes, publishes a file at one, and queries it from the other. */
public final class Embedded {
    private static final Port ANY_PORT = Port.at(Endpoint.parse("127.0.0.1:0"));

    private Embedded() {}

    public static void main(String[] args) {
        if (args.length != 2) {
            System.err.println("Name an RDF file, and then a folder for the nodes' data.");
            System.exit(2);
        }
        run(Path.of(args[0]), Path.of(args[1]), System.out);
    }

    static void run(Path file, Path data, PrintStream out) {
        try (ZmqNetwork network = ZmqNetwork.tcp(LinkDelay.NONE);
                var publisher =
                        StandaloneNode.open(network, ANY_PORT, new Domain("http://dbpedia.org"), data.resolve("a"));
                var asker =
                        StandaloneNode.open(network, ANY_PORT, new Domain("http://example.org"), data.resolve("b"))) {
            // The first node founds an overlay, and the second joins through it.
            publisher.start(List.of(), Duration.ZERO, System.err::println);
            asker.start(List.of(Endpoint.parse(publisher.name())), Duration.ZERO, System.err::println);

            try (Documents documents = Documents.read(List.of(file), ReadOptions.DEFAULT, read -> {})) {
                publisher.peer().load(documents.whole(), new Meter(), published -> {});
            }

            Query query = QueryFactory.create("SELECT ?class (COUNT(*) AS ?n) { ?thing a ?class } GROUP BY ?class");
            Answer<Result> answer = asker.peer().query(query, QueryOptions.DEFAULT);
            for (Binding row : ((Result.Rows) answer.value()).rows()) {
                out.println(row.get("n").getLiteralLexicalForm() + " of " + row.get("class"));
            }
            out.println(answer.complete() ? "complete, " + answer.cost() : "incomplete: " + answer.gaps());

            // The services return futures, for which the network waits.
            Discovery discovery = asker.peer().services().discovery();
            Search bases = Search.all(Advertisement.Kind.KB);
            for (Listing base : network.await(discovery.search(Group.WORLD, bases, new Meter()))
                    .listings()) {
                out.println("a knowledge base in " + base.publisher().domain());
            }
        }
    }
}
