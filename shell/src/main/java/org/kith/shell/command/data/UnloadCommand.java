package org.kith.shell.command.data;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Costed;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.RdfPeer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "unload", description = "Empty a knowledge base, and withdraw its triples and references.")
public final class UnloadCommand implements SessionAction {
    @Parameters(paramLabel = "NODE", arity = "0..1", description = "A name that 'kb' lists. Default: the current node.")
    @Nullable
    String node;

    @Override
    public Reply run(Session session) {
        RdfPeer owner = session.peer(node);
        String name = owner.node().identity().name();
        Costed<Long> unloaded = changing(owner, peer -> peer.unload(session.progress()));
        return Reply.line(
                        "unloaded " + Text.count(unloaded.value(), "triple") + " from " + name,
                        "node",
                        name,
                        "triples",
                        unloaded.value())
                .costing(unloaded.cost());
    }

    /** Makes a change to a knowledge base, and says so if a cancellation leaves it half published. */
    public static <T> T changing(RdfPeer peer, Function<RdfPeer, T> change) {
        try {
            return change.apply(peer);
        } catch (CancellationException e) {
            if (peer.unfinished()) {
                throw new KithException(
                        "cancelled; queries may see a part of the change until the node's next load, update or unload finishes it",
                        e);
            }
            throw e;
        }
    }
}
