package org.kith.shell.http;

import java.util.function.Function;
import org.kith.storage.RdfPeer;

/** Runs work on a peer, from any thread. */
public interface PeerAccess {
    <T> T withPeer(Function<RdfPeer, T> work);
}
