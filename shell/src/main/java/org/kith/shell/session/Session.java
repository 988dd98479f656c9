package org.kith.shell.session;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.service.Contact;
import org.kith.overlay.service.Group;
import org.kith.shell.format.Format;
import org.kith.shell.format.Prefixes;
import org.kith.shell.interpreter.ClientFiles;
import org.kith.shell.interpreter.Invocation;
import org.kith.shell.interpreter.Target;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import org.kith.storage.RdfPeer;
import org.kith.storage.Recovery;

/** What commands work on: a testbed or one standalone node, and what the user has declared and chosen there. */
public sealed interface Session extends Target permits TestbedSession, NodeSession {
    /** A node as the user knows it. The domain is empty if the node had to be asked for it, and did not answer. */
    record Named(String name, String domain) {}

    /** Runs the form of the action that suits this session. */
    Reply perform(Action action);

    /** The name of the current node, at which commands run. */
    String name();

    /** The current node. */
    RdfPeer peer();

    /** The node of that name or, without one, the current node. Only a testbed has others. */
    RdfPeer peer(@Nullable String name);

    /** The live nodes that this session reaches without a message, by name. */
    Map<String, RdfPeer> localPeers();

    /** Works with the current node from another thread than the shell's. */
    <T> T withPeer(Function<RdfPeer, T> work);

    /** May ask the node for its domain. */
    Named describe(Peer peer);

    /** Sends no message. */
    String nameOf(Peer peer);

    /** The names of the nodes that are known without a message. */
    Stream<String> knownNodes();

    /** The IRIs of the domains that are known without a message. */
    Stream<String> knownDomains();

    /** The node of that name, or empty if it has to be discovered. */
    Optional<Contact> knownContact(String name);

    /** The id of the node that a word names, or empty if the word is to be read as an IRI. */
    Optional<Id> nodeId(String word);

    /** The delay of the link between two nodes, or NaN without a topology. */
    double delayMs(Peer from, Peer to);

    /** Returns the faults in rings and replicas. */
    List<String> check();

    /** Waits for repairs, and returns the faults that remain. */
    List<String> settle(Recovery recovery);

    SessionState state();

    default Prefixes prefixes() {
        return state().prefixes;
    }

    default Suggestions suggestions() {
        return state().suggestions;
    }

    /** The files of the user whose command is running. */
    default ClientFiles files() {
        return requireNonNull(state().files);
    }

    default Progress progress() {
        return files().progress();
    }

    /** The format of answers, unless the running command's flags choose another. */
    default Format format() {
        return state().format;
    }

    /** The group in which the current node searches, shares and sends. */
    default Group group() {
        return state().groups.getOrDefault(peer().node().identity().id(), Group.WORLD);
    }

    default void changeTo(Group group) {
        state().groups.put(peer().node().identity().id(), group);
    }

    @Override
    default Reply run(Invocation command, ClientFiles files) {
        if (!(command.command().getCommand() instanceof Action action)) {
            throw new UsageException(command.words().get(0) + " is for the shell itself");
        }
        return state().turns.take(() -> {
            state().files = files;
            state().format = command.format();
            return perform(action);
        });
    }

    @Override
    default String prompt() {
        String domain = peer().node().identity().domain().iri().replaceFirst("^https?://", "");
        return "kith " + name() + "@" + domain + (group().equals(Group.WORLD) ? "" : " [" + group() + "]") + "> ";
    }

    @Override
    default Collection<String> values(String label, String start) {
        return state().turns.take(() -> suggestions().values(label, start));
    }
}
