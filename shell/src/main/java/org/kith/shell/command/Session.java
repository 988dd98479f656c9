package org.kith.shell.command;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.service.Group;
import org.kith.overlay.service.Pipe;
import org.kith.overlay.service.Pipes;
import org.kith.overlay.transport.Endpoint;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.storage.RdfPeer;
import org.kith.storage.standalone.StandaloneNode;
import org.kith.testbed.Member;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;

/** What commands work on: a testbed or one standalone node, and the prefixes that the user has come to know. */
public final class Session implements Target {
    private final @Nullable Testbed testbed;
    private final @Nullable StandaloneNode node;
    private final Prefixes prefixes = new Prefixes();
    private final Suggestions suggestions = new Suggestions(this);

    /** Held by the command that runs. The simulator is for one thread at a time, so there HTTP requests take it too. */
    private final Lock turn = new ReentrantLock(true);

    /** The group that each node was last changed to. */
    private final Map<Id, Group> groups = new HashMap<>();

    /** By identity, since the same words may be said twice. */
    private final Set<Pipes.Message> shown = Collections.synchronizedSet(Sets.newIdentityHashSet());

    private volatile @Nullable Member current;
    private @Nullable Desk desk;

    private Session(@Nullable Testbed testbed, @Nullable StandaloneNode node) {
        this.testbed = testbed;
        this.node = node;
        current = testbed == null ? null : testbed.members().get(0);
    }

    /** Launches a testbed, and says on standard error what came up. */
    public static Session launch(TestbedOptions options, Printer printer) {
        Stopwatch watch = Stopwatch.createStarted();
        Testbed testbed = Testbed.launch(options, printer::progress);
        testbed.warnings().forEach(printer::warn);
        printer.note(Text.count(testbed.members().size(), "node") + " in "
                + Text.count(testbed.domains().size(), "domain")
                + " on " + testbed.transport() + (testbed.transport() == Transport.SIM ? " (simulated)" : " (ZeroMQ)")
                + " with " + testbed.routing().name() + " routing, ready in "
                + Text.decimal(watch.elapsed().toMillis() / 1e3, 1) + " s");
        var session = new Session(testbed, null);
        session.desk = new LocalDesk(printer, Format.TABLE, true);
        testbed.firstLoad().ifPresent(load -> printer.note(Load.conclude(session, load)));
        return session;
    }

    /** A client's session in a node's own process. To close it leaves the node running. */
    public static Session at(StandaloneNode node) {
        return new Session(null, node);
    }

    @Override
    public Reply run(Invocation command, Desk from) {
        if (!(command.command().getCommand() instanceof Action action)) {
            throw new UsageException(command.words().get(0) + " is for the shell itself");
        }
        return inTurn(() -> {
            desk = from;
            return action.run(this);
        });
    }

    /** Works with the current node from another thread than the shell's. */
    public <T> T withPeer(Function<RdfPeer, T> work) {
        boolean simulated = testbed != null && testbed.transport() == Transport.SIM;
        return simulated ? inTurn(() -> work.apply(peer())) : work.apply(peer());
    }

    private <T> T inTurn(Supplier<T> work) {
        try {
            turn.lockInterruptibly();
        } catch (InterruptedException e) {
            throw new CancellationException("cancelled");
        }
        try {
            return work.get();
        } finally {
            turn.unlock();
        }
    }

    @Override
    public String prompt() {
        String domain = peer().node().identity().domain().iri().replaceFirst("^https?://", "");
        return "kith " + name() + "@" + domain + (group().equals(Group.WORLD) ? "" : " [" + group() + "]") + "> ";
    }

    /** The name of the node that the shell stands at. */
    String name() {
        return node != null ? node.name() : current().name();
    }

    @Override
    public Collection<String> values(String label, String start) {
        return inTurn(() -> suggestions.values(label, start));
    }

    /** A testbed has none, since only its own user can talk there. */
    @Override
    public List<String> news() {
        if (node == null) {
            return List.of();
        }
        List<Pipes.Message> waiting = Futures.get(node.peer().services().pipes().peek(Pipe.TALK));
        shown.retainAll(waiting);
        return waiting.stream()
                .filter(shown::add)
                .map(message -> message.from().name() + " says: " + message.text())
                .toList();
    }

    /** The node that the shell stands at. A command that needs no more than this works over {@code --connect}. */
    RdfPeer peer() {
        return node != null ? node.peer() : current().peer();
    }

    /** The node of that name or, without one, the current node. Only a testbed has others. */
    RdfPeer peer(@Nullable String name) {
        return name == null || name.equals(name())
                ? peer()
                : testbed().member(name).peer();
    }

    /** Empty on a testbed. */
    Optional<StandaloneNode> standalone() {
        return Optional.ofNullable(node);
    }

    /** Refuses the command where there is none. */
    Testbed testbed() {
        if (testbed == null) {
            throw needsTestbed();
        }
        return testbed;
    }

    /** Refuses the command where there is no testbed. */
    Member current() {
        Member member = current;
        if (member == null) {
            throw needsTestbed();
        }
        return member;
    }

    private static KithException needsTestbed() {
        return new KithException("this command needs a testbed; start the shell without --connect");
    }

    /** A node that a route or an answer names. Its domain is empty if it would have to be asked, and is silent. */
    Named describe(Peer peer) {
        if (node != null) {
            return new Named(
                    Endpoint.show(peer.address()),
                    node.domainOf(peer).map(Domain::iri).orElse(""));
        }
        Member member = testbed().member(peer);
        return new Named(member.name(), member.domain().iri());
    }

    record Named(String name, String domain) {}

    /** A neighbour's name, for which nobody need be asked. */
    String nameOf(Peer peer) {
        return node != null ? Endpoint.show(peer.address()) : describe(peer).name();
    }

    /** The group in which the current node searches, shares and sends. */
    Group group() {
        return groups.getOrDefault(peer().node().identity().id(), Group.WORLD);
    }

    void changeTo(Group group) {
        groups.put(peer().node().identity().id(), group);
    }

    Desk desk() {
        return requireNonNull(desk);
    }

    Progress progress() {
        return desk().progress();
    }

    Suggestions suggestions() {
        return suggestions;
    }

    Prefixes prefixes() {
        return prefixes;
    }

    /** Moves on if the current node is down, and says so. */
    List<String> leaveDeadNode() {
        if (current().alive()) {
            return List.of();
        }
        String dead = name();
        moveTo(testbed().members().get(0));
        return List.of("the shell was at " + dead + ", and has moved to " + name());
    }

    void moveTo(Member member) {
        current = member;
    }

    @Override
    public void close() {
        if (testbed != null) {
            testbed.close();
        }
    }
}
