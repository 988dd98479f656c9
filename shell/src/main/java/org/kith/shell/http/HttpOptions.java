package org.kith.shell.http;

import java.time.Duration;
import org.kith.overlay.transport.Endpoint;

/**
 * How the SPARQL protocol is served.
 *
 * @param timeout how long a query may take
 */
public record HttpOptions(Endpoint endpoint, Duration timeout) {}
