package org.kith.shell.command.data;

import java.util.List;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.RdfPeer;
import org.kith.storage.Sharing;
import picocli.CommandLine.Command;

@Command(name = "kb", description = "List the knowledge bases that hold triples; over --connect, the node's own.")
public final class KbCommand implements SessionAction {
    /** @param unfinished whether a change has reached only a part of the index */
    private record Base(String node, String domain, long triples, boolean keptLocal, boolean unfinished) {
        static Base of(String node, RdfPeer peer) {
            return new Base(
                    node,
                    peer.node().identity().domain().iri(),
                    peer.size(),
                    peer.sharing() == Sharing.KEEP_LOCAL,
                    peer.unfinished());
        }

        List<String> row() {
            return List.of(
                    node,
                    domain,
                    Text.number(triples),
                    ((keptLocal ? "kept local " : "") + (unfinished ? "(a change is unfinished)" : "")).strip());
        }
    }

    @Override
    public Reply run(Session session) {
        List<Base> bases = session.localPeers().entrySet().stream()
                .map(peer -> Base.of(peer.getKey(), peer.getValue()))
                .filter(base -> base.triples > 0 || base.unfinished)
                .toList();
        String summary = Text.count(bases.stream().mapToLong(Base::triples).sum(), "triple") + " in "
                + Text.count(bases.size(), "knowledge base");
        return Reply.table("knowledgeBases", bases, List.of("node", "domain", "triples", ""), Base::row, summary);
    }
}
