package org.kith.overlay.transport;

import org.kith.overlay.Internal;

/**
 * Where a node listens, and where it tells the others to reach it. They differ behind a NAT or in a container.
 *
 * @param advertised with port 0, the port is the one that it listens on
 */
public record Port(Endpoint listen, Endpoint advertised) {
    public static Port at(Endpoint endpoint) {
        return new Port(endpoint, endpoint);
    }

    /** So many ports further on. */
    @Internal
    public Port plus(int offset) {
        return new Port(
                new Endpoint(listen.host(), listen.port() + offset),
                new Endpoint(advertised.host(), advertisedPort() + offset));
    }

    @Internal
    public int advertisedPort() {
        return advertised.port() == 0 ? listen.port() : advertised.port();
    }
}
