package org.kith.shell.http;

import java.util.function.Function;
import org.kith.storage.RdfPeer;

/** The way to a peer, from any thread. */
public interface Overlay {
    <T> T withPeer(Function<RdfPeer, T> work);
}
