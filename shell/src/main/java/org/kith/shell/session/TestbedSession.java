package org.kith.shell.session;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.service.Contact;
import org.kith.shell.interpreter.ClientFiles;
import org.kith.shell.output.Reply;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.Transport;

/** A session on a testbed in this process. It moves between the nodes, and closing it stops them all. */
public final class TestbedSession implements Session {
    private final Testbed testbed;
    private final SessionState state = new SessionState(this);
    private volatile Member current;

    public TestbedSession(Testbed testbed, ClientFiles files) {
        this.testbed = testbed;
        current = testbed.members().get(0);
        state.files = files;
    }

    public Testbed testbed() {
        return testbed;
    }

    public Member current() {
        return current;
    }

    public void moveTo(Member member) {
        current = member;
    }

    /** Moves to a live node if the current one is down, and returns a warning that says so. */
    public List<String> leaveDeadNode() {
        if (current.alive()) {
            return List.of();
        }
        String dead = name();
        moveTo(testbed.members().get(0));
        return List.of("the shell was at " + dead + ", and has moved to " + name());
    }

    @Override
    public Reply perform(Action action) {
        return action.onTestbed(this);
    }

    @Override
    public String name() {
        return current.name();
    }

    @Override
    public RdfPeer peer() {
        return current.peer();
    }

    @Override
    public RdfPeer peer(@Nullable String name) {
        return name == null || name.equals(name())
                ? peer()
                : testbed.member(name).peer();
    }

    @Override
    public Map<String, RdfPeer> localPeers() {
        return testbed.members().stream().collect(ImmutableMap.toImmutableMap(Member::name, Member::peer));
    }

    /** The simulator is for one thread at a time, so there the work waits for the running command. */
    @Override
    public <T> T withPeer(Function<RdfPeer, T> work) {
        return testbed.transport() == Transport.SIM ? state.turns.take(() -> work.apply(peer())) : work.apply(peer());
    }

    @Override
    public Named describe(Peer peer) {
        return new Named(nameOf(peer), testbed.member(peer).domain().iri());
    }

    @Override
    public String nameOf(Peer peer) {
        return testbed.member(peer).name();
    }

    @Override
    public Stream<String> knownNodes() {
        return testbed.population().everyone().stream().map(Member::name);
    }

    @Override
    public Stream<String> knownDomains() {
        return testbed.domains().stream().map(Domain::iri);
    }

    @Override
    public Optional<Contact> knownContact(String name) {
        Member member = testbed.member(name);
        return Optional.of(
                new Contact(member.name(), member.domain(), member.node().peer()));
    }

    @Override
    public Optional<Id> nodeId(String word) {
        boolean iri = word.contains(":") || word.startsWith("<");
        return iri ? Optional.empty() : Optional.of(testbed.member(word).id());
    }

    @Override
    public double delayMs(Peer from, Peer to) {
        return testbed.delay(testbed.member(from), testbed.member(to)).toNanos() / 1e6;
    }

    @Override
    public List<String> check() {
        return testbed.inspect();
    }

    @Override
    public List<String> settle(Recovery recovery) {
        return testbed.settle(recovery, progress());
    }

    /** None, since only its own user can talk on a testbed. */
    @Override
    public List<String> news() {
        return List.of();
    }

    @Override
    public SessionState state() {
        return state;
    }

    @Override
    public void close() {
        testbed.close();
    }
}
