package org.kith.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.eclipse.rdf4j.federated.FedXConfig;
import org.eclipse.rdf4j.federated.FedXFactory;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryConnection;

/** RDF4J's FedX with its default settings, over one loopback endpoint for each file: Fuseki, from memory. */
final class Federation implements Store {
    static final int TIME_LIMIT_SECONDS = 10;

    private final FusekiServer server;
    private final Repository repository;

    Federation(List<Path> files) {
        FusekiServer.Builder endpoints = FusekiServer.create().loopback(true).port(0);
        for (int i = 0; i < files.size(); i++) {
            DatasetGraph data = DatasetGraphFactory.createTxnMem();
            data.executeWrite(parsing(files.get(i), data));
            endpoints.add("/file" + i, data, false);
        }
        server = endpoints.start();
        repository = FedXFactory.newFederation()
                .withSparqlEndpoints(IntStream.range(0, files.size())
                        .mapToObj(i -> "http://localhost:" + server.getPort() + "/file" + i + "/sparql")
                        .toList())
                .withConfig(new FedXConfig().withEnforceMaxQueryTime(TIME_LIMIT_SECONDS))
                .create();
    }

    private static Runnable parsing(Path file, DatasetGraph into) {
        return () -> CentralStore.parser(file).parse(into);
    }

    @Override
    public Digest ask(Workload.Question question) {
        try (RepositoryConnection connection = repository.getConnection();
                TupleQueryResult rows =
                        connection.prepareTupleQuery(question.text()).evaluate()) {
            return Digest.of(
                    rows.iterator(),
                    (row, terms) -> row.forEach(bound -> terms.accept(bound.getName(), text(bound.getValue()))));
        }
    }

    private static String text(Value term) {
        return term.isBNode() ? "" : term.stringValue();
    }

    @Override
    public void close() {
        repository.shutDown();
        server.stop();
    }
}
