package org.kith.shell.session;

import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Pipe;
import org.kith.overlay.service.Pipes;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.output.Reply;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;
import org.kith.storage.standalone.StandaloneNode;

/** A client's session in a standalone node's process. Closing it leaves the node running. */
public final class NodeSession implements Session {
    /** A standalone node's name, as opposed to a prefixed name. */
    private static final Pattern ADDRESS = Pattern.compile("([\\d.]+|localhost):\\d+");

    private final StandaloneNode node;
    private final SessionState state = new SessionState(this);

    /** The talk messages that were shown. By identity, since the same text may come twice. */
    private final Set<Pipes.Message> shown = Collections.synchronizedSet(Sets.newIdentityHashSet());

    public NodeSession(StandaloneNode node) {
        this.node = node;
    }

    public StandaloneNode node() {
        return node;
    }

    public static KithException needsTestbed() {
        return new KithException("this command needs a testbed; start the shell without --connect");
    }

    @Override
    public Reply perform(Action action) {
        return action.onNode(this);
    }

    @Override
    public String name() {
        return node.name();
    }

    @Override
    public RdfPeer peer() {
        return node.peer();
    }

    @Override
    public RdfPeer peer(@Nullable String name) {
        if (name != null && !name.equals(name())) {
            throw needsTestbed();
        }
        return peer();
    }

    @Override
    public Map<String, RdfPeer> localPeers() {
        return Map.of(name(), peer());
    }

    @Override
    public <T> T withPeer(Function<RdfPeer, T> work) {
        return work.apply(peer());
    }

    @Override
    public Named describe(Peer peer) {
        return new Named(nameOf(peer), node.domainOf(peer).map(Domain::iri).orElse(""));
    }

    @Override
    public String nameOf(Peer peer) {
        return Endpoint.show(peer.address());
    }

    @Override
    public Stream<String> knownNodes() {
        return Streams.concat(
                Stream.of(name()),
                peer().node().routes().neighbours().stream().map(this::nameOf),
                suggestions().heardOf(Advertisement.Kind.PEER));
    }

    @Override
    public Stream<String> knownDomains() {
        return Stream.concat(
                Stream.of(peer().node().identity().domain().iri()),
                suggestions().heardOf(Advertisement.Kind.GROUP).filter(name -> new Group(name).isDomain()));
    }

    @Override
    public Optional<Contact> knownContact(String name) {
        return Optional.empty();
    }

    @Override
    public Optional<Id> nodeId(String word) {
        if (!ADDRESS.matcher(word).matches()) {
            return Optional.empty();
        }
        String name = Endpoint.parse(word).toString();
        return Optional.of(node.census().value().stream()
                .filter(other -> other.alive() && other.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new KithException("there is no node " + word + "; 'nodes' lists them"))
                .id());
    }

    @Override
    public double delayMs(Peer from, Peer to) {
        return Double.NaN;
    }

    @Override
    public List<String> check() {
        return node.check();
    }

    @Override
    public List<String> settle(Recovery recovery) {
        return node.settle(recovery);
    }

    @Override
    public List<String> news() {
        List<Pipes.Message> waiting = Futures.get(peer().services().pipes().peek(Pipe.TALK));
        shown.retainAll(waiting);
        return waiting.stream()
                .filter(shown::add)
                .map(message -> message.from().name() + " says: " + message.text())
                .toList();
    }

    @Override
    public SessionState state() {
        return state;
    }

    @Override
    public void close() {}
}
