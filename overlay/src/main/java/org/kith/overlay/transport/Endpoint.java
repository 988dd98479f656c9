package org.kith.overlay.transport;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;

/** An IPv4 address and a TCP port. To listen on port 0 is to listen on any free one. */
public record Endpoint(InetAddress host, int port) {
    private static final String SCHEME = "tcp://";
    private static final Pattern FORM = Pattern.compile("(?:tcp://)?([\\w.-]+):(\\d{1,5})");

    @Internal
    public static final int LAST_PORT = 65_535;

    /** Reads {@code HOST:PORT} or a {@link Host#address}, and looks the host's name up. */
    public static Endpoint parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > LAST_PORT) {
            throw new KithException("'" + text + "' is not HOST:PORT, such as 127.0.0.1:7001, with a name or an IPv4"
                    + " address and a port up to " + LAST_PORT);
        }
        try {
            InetAddress host = Arrays.stream(InetAddress.getAllByName(parts.group(1)))
                    .filter(Inet4Address.class::isInstance)
                    .findFirst()
                    .orElseThrow(UnknownHostException::new);
            return new Endpoint(host, Integer.parseInt(parts.group(2)));
        } catch (UnknownHostException e) {
            throw new KithException("the host " + parts.group(1) + " has no IPv4 address; check its name", e);
        }
    }

    public boolean isLoopback() {
        return host.isLoopbackAddress();
    }

    /** The form in which nodes name it to each other. */
    public String address() {
        return SCHEME + this;
    }

    /** The port of an {@link #address}, or -1 if it has none. */
    @Internal
    public static int portOf(String address) {
        Matcher parts = FORM.matcher(address);
        return parts.matches() ? Integer.parseInt(parts.group(2)) : -1;
    }

    /** How users write an {@link #address}. */
    @Internal
    public static String show(String address) {
        return address.startsWith(SCHEME) ? address.substring(SCHEME.length()) : address;
    }

    @Override
    public String toString() {
        return host.getHostAddress() + ":" + port;
    }
}
