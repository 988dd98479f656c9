package org.kith.shell.http;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.transport.Endpoint;

/**
 * How the SPARQL protocol is served.
 *
 * @param timeout how long a request may take
 * @param token without one, updates are refused
 */
public record HttpOptions(
        Endpoint endpoint, Duration timeout, @Nullable Token token) {}
