package org.kith.shell.http;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.main.sys.FusekiModules;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.riot.WebContent;
import org.apache.jena.sparql.core.DatasetGraphZero;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.SizeLimitHandler;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.Endpoint;

/** Serves {@code /sparql}. Fuseki reads the requests; its own dataset is empty and unused. */
public final class SparqlServer implements AutoCloseable {
    static final String PATH = "/sparql";
    private static final int MAX_REQUEST_BYTES = 16 << 20;

    private final FusekiServer fuseki;
    private final ServerConnector connector;
    private final RequestRunner evaluation;
    private final Monitoring monitoring = new Monitoring();

    /**
     * Takes the port, so that a busy one is found before anything slow or lasting is done.
     *
     * @param timeout how long a request may take
     * @param token without one, updates are refused
     */
    public SparqlServer(Endpoint endpoint, Duration timeout, @Nullable Token token) {
        evaluation = new RequestRunner(timeout);
        fuseki = FusekiServer.create()
                .fusekiModules(FusekiModules.empty())
                .port(endpoint.port())
                .enableCors(false, null)
                .addFilter("/*", new CrossSiteFilter(endpoint.isLoopback()))
                .addFilter("/*", monitoring)
                .registerOperation(Operation.Query, WebContent.contentTypeSPARQLQuery, new QueryService(evaluation))
                .registerOperation(
                        Operation.Update, WebContent.contentTypeSPARQLUpdate, new UpdateService(evaluation, token))
                .add(
                        PATH,
                        DataService.newBuilder(DatasetGraphZero.create())
                                .addEndpoint(Operation.Query)
                                .addEndpoint(Operation.Update))
                .build();
        Server jetty = fuseki.getJettyServer();
        jetty.insertHandler(new SizeLimitHandler(MAX_REQUEST_BYTES, -1));
        connector = (ServerConnector) jetty.getConnectors()[0];
        connector.setHost(endpoint.host().getHostAddress());
        try {
            connector.open();
        } catch (IOException e) {
            throw new KithException(
                    "--http: cannot listen on " + endpoint + ": "
                            + Throwables.getRootCause(e).getMessage() + "; choose another port",
                    e);
        }
    }

    /** Queries go to the first of the nodes; all are watched. */
    public void start(List<PeerAccess> nodes) {
        evaluation.use(nodes.get(0));
        monitoring.watch(nodes);
        fuseki.start();
    }

    public String url() {
        return "http://" + connector.getHost() + ":" + connector.getLocalPort() + PATH;
    }

    /** Cancels the requests under way. */
    @Override
    public void close() {
        evaluation.close();
        fuseki.stop();
        connector.close();
    }
}
