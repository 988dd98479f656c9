package org.kith.shell.http;

import com.google.common.base.Stopwatch;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.kith.overlay.state.Disks;
import org.kith.overlay.transport.Host;
import org.kith.storage.RdfPeer;

/** Serves {@code /metrics} and {@code /health}, and times the requests that it lets through to {@code /sparql}. */
final class Monitoring extends HttpFilter {
    private static final long serialVersionUID = 1L;
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final String TEXT = "text/plain;charset=utf-8";

    private final transient Metrics metrics = new Metrics();
    private transient volatile List<PeerAccess> nodes = List.of();

    void watch(List<PeerAccess> started) {
        nodes = started;
        metrics.watch(started);
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        switch (request.getRequestURI()) {
            case "/metrics" -> answer(response, 200, Metrics.CONTENT_TYPE, metrics.text());
            case "/health" -> {
                String fault = Stream.concat(
                                Disks.troubles().stream(), nodes.stream().map(node -> node.withPeer(Monitoring::fault)))
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElse("");
                answer(response, fault.isEmpty() ? 200 : 503, TEXT, (fault.isEmpty() ? "ok" : fault) + "\n");
            }
            case SparqlServer.PATH -> {
                Stopwatch watch = Stopwatch.createStarted();
                chain.doFilter(request, response);
                metrics.served(response.getStatus(), watch.elapsed());
            }
            default -> chain.doFilter(request, response);
        }
    }

    /** Empty if a task gets through the node's thread and its disk worker in time. */
    private static String fault(RdfPeer peer) {
        Host host = peer.node().host();
        String late = peer.node().identity().name() + " has not got to a task within " + TIMEOUT.toSeconds()
                + " s; it is overloaded or stuck";
        return host.network()
                .await(CompletableFuture.completedFuture(host)
                        .thenComposeAsync(own -> own.work(() -> ""), host::execute)
                        .completeOnTimeout(late, TIMEOUT.toNanos(), TimeUnit.NANOSECONDS));
    }

    private static void answer(HttpServletResponse response, int status, String type, String text) throws IOException {
        response.setStatus(status);
        response.setContentType(type);
        response.setHeader("Cache-Control", "no-store");
        response.getWriter().print(text);
    }
}
