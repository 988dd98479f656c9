package org.kith.shell.command;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Stream;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.storage.RdfPeer;
import org.kith.storage.Sharing;
import picocli.CommandLine.Command;

@Command(name = "kb", description = "List the knowledge bases that hold triples; over --connect, the node's own.")
final class KnowledgeBases implements Action {
    /** One that is unfinished has a change that is not all in the index. */
    private record Base(String node, String domain, long triples, boolean keptLocal, boolean unfinished) {
        static Base of(String node, RdfPeer peer) {
            return new Base(
                    node,
                    peer.node().identity().domain().iri(),
                    peer.size(),
                    peer.sharing() == Sharing.KEEP_LOCAL,
                    peer.unfinished());
        }

        JsonObject json() {
            return Json.object(
                    "node",
                    node,
                    "domain",
                    domain,
                    "triples",
                    triples,
                    "keptLocal",
                    keptLocal,
                    "unfinished",
                    unfinished);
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
        Stream<Base> all = session.standalone().isPresent()
                ? Stream.of(Base.of(session.name(), session.peer()))
                : session.testbed().members().stream().map(member -> Base.of(member.name(), member.peer()));
        List<Base> bases =
                all.filter(base -> base.triples > 0 || base.unfinished).toList();
        return Reply.of(() -> Json.object("knowledgeBases", Lists.transform(bases, Base::json)), page -> {
            page.table(List.of("node", "domain", "triples", ""), Lists.transform(bases, Base::row));
            page.line(Text.count(bases.stream().mapToLong(Base::triples).sum(), "triple") + " in "
                    + Text.count(bases.size(), "knowledge base"));
        });
    }
}
