package org.kith.shell.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.SPARQL_Update;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.modify.request.UpdateWithUsing;
import org.apache.jena.update.Update;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Costed;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.UpdateReport;
import org.kith.storage.sparql.QueryWarnings;
import org.kith.storage.sparql.Sparql;

/** Fuseki's update operation with Kith's parser and engine, for clients that show the token. */
final class UpdateService extends SPARQL_Update {
    private final RequestRunner evaluation;
    private final @Nullable Token token;

    UpdateService(RequestRunner evaluation, @Nullable Token token) {
        this.evaluation = evaluation;
        this.token = token;
    }

    @Override
    protected void execute(HttpAction action, InputStream body) {
        if (token == null || !token.accepts(action.getRequestHeader("Authorization"))) {
            refuse(action);
        }
        String text = text(body);
        UpdateRequest request =
                evaluation.parse(action, () -> Sparql.parseUpdate(text, PrefixMapping.Factory.create()));
        request.forEach(
                update -> use(update, graphs(action, "using-graph-uri"), graphs(action, "using-named-graph-uri")));
        UpdateReport report = evaluation.run(action, peer -> {
            Costed<UpdateReport> done = peer.update(request, QueryOptions.DEFAULT.timeLimit());
            return new Answer<>(done.value(), done.cost(), List.of(), QueryWarnings.of(request));
        });
        action.setResponseHeader(
                "Kith-Update",
                "inserted=" + report.inserted() + ", deleted=" + report.deleted() + ", keptByOthers="
                        + report.keptByOthers());
    }

    private void refuse(HttpAction action) {
        // The body stays unread, so Jetty drops the connection. A client that is not told would send on it again.
        action.setResponseHeader("Connection", "close");
        if (token == null) {
            throw RequestRunner.failure(403, "this endpoint only reads; start it with --http-token to allow updates");
        }
        action.setResponseHeader("WWW-Authenticate", "Bearer");
        throw RequestRunner.failure(
                401, "an update needs the header 'Authorization: Bearer TOKEN' with the right token");
    }

    private static String text(InputStream body) {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(body.readAllBytes()))
                    .toString();
        } catch (CharacterCodingException e) {
            throw RequestRunner.failure(400, "the update is not UTF-8");
        } catch (IOException e) {
            throw RequestRunner.failure(400, "the update did not arrive whole: " + e.getMessage());
        }
    }

    private static List<Node> graphs(HttpAction action, String parameter) {
        String[] names = action.getRequestParameterValues(parameter);
        return names == null
                ? List.of()
                : Stream.of(names).map(NodeFactory::createURI).toList();
    }

    private static void use(Update update, List<Node> graphs, List<Node> named) {
        if (!(update instanceof UpdateWithUsing modify) || (graphs.isEmpty() && named.isEmpty())) {
            return;
        }
        if (modify.getWithIRI() != null
                || !modify.getUsing().isEmpty()
                || !modify.getUsingNamed().isEmpty()) {
            throw RequestRunner.failure(
                    400, "an update with USING or WITH takes no using-graph-uri or using-named-graph-uri");
        }
        graphs.forEach(modify::addUsing);
        named.forEach(modify::addUsingNamed);
    }
}
