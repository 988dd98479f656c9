package org.kith.shell.cli;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.http.SparqlServer;
import org.kith.shell.http.Token;
import org.kith.shell.output.UsageException;
import picocli.CommandLine.Option;

/** The flags that serve the SPARQL protocol, and the one that lets anything listen beyond loopback. */
final class HttpFlags {
    @Option(
            names = "--http",
            paramLabel = "[HOST:]PORT",
            description =
                    "Serve the SPARQL protocol at /sparql, with /metrics and /health, on loopback unless a host is given.")
    @Nullable
    String http;

    @Option(names = "--http-timeout", paramLabel = "TIME", description = "How long a request may take. Default: 2m.")
    Duration timeout = Duration.ofMinutes(2);

    @Option(
            names = "--http-token",
            paramLabel = "FILE",
            description = "Take updates over HTTP from clients that show the token in this file.")
    @Nullable
    Path token;

    @Option(names = "--insecure", description = "Allow listening beyond loopback, without a key, and --http there.")
    boolean insecure;

    /** Null where no server is wanted, so that Jetty is not even loaded. */
    @Nullable
    SparqlServer bind() {
        if (http == null && token != null) {
            throw new UsageException("--http-token needs --http");
        }
        if (http == null) {
            return null;
        }
        if (timeout.toSeconds() < 1) {
            throw new UsageException("--http-timeout is at least 1 second");
        }
        Endpoint endpoint;
        try {
            endpoint = Endpoint.parse(http.contains(":") ? http : "127.0.0.1:" + http);
        } catch (KithException e) {
            throw new UsageException("--http " + http + ": " + e.getMessage());
        }
        if (!endpoint.isLoopback() && !insecure) {
            throw new UsageException(
                    "--http " + endpoint
                            + " is beyond loopback, and no key guards HTTP; add --insecure if all who can reach it may read all data");
        }
        return new SparqlServer(endpoint, timeout, token == null ? null : Token.read(token, warning -> {}));
    }
}
