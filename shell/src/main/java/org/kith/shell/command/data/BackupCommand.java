package org.kith.shell.command.data;

import com.google.common.base.Ascii;
import java.util.List;
import org.apache.jena.riot.Lang;
import org.jspecify.annotations.Nullable;
import org.kith.shell.command.faults.CheckCommand;
import org.kith.shell.format.Losses;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Action;
import org.kith.shell.session.NodeSession;
import org.kith.shell.session.Session;
import org.kith.shell.session.TestbedSession;
import org.kith.storage.RdfPeer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Write knowledge bases as N-Quads, from which 'load' restores them.")
public final class BackupCommand implements Action {
    @Parameters(paramLabel = "FILE", description = "Such as kb.nq. It is replaced only once the backup is whole.")
    UserFile file;

    @Option(names = "--node", paramLabel = "NODE", description = "A name that 'kb' lists. Default: the current node.")
    @Nullable
    String node;

    @Option(
            names = "--all",
            description = "Those of all a testbed's nodes, in one file, so that blank nodes which they share stay one.")
    boolean all;

    @Override
    public Reply onNode(NodeSession session) {
        check();
        if (all) {
            throw NodeSession.needsTestbed();
        }
        return write(session, List.of(session.peer(node)));
    }

    @Override
    public Reply onTestbed(TestbedSession session) {
        check();
        if (!all) {
            return write(session, List.of(session.peer(node)));
        }
        List<String> missed = session.testbed().population().everyone().stream()
                .filter(member -> !member.alive())
                .map(member -> member.name() + " is down, so its knowledge base is not in the backup")
                .toList();
        return write(session, List.copyOf(session.localPeers().values())).lacking(CheckCommand.first(missed));
    }

    private void check() {
        if (all && node != null) {
            throw new UsageException("backup takes --node or --all, not both");
        }
        if (!Ascii.toLowerCase(file.name()).endsWith(".nq")) {
            throw new UsageException(
                    file + ": a backup is N-Quads, so end its name in .nq; 'export' writes other syntaxes");
        }
    }

    private Reply write(Session session, List<RdfPeer> peers) {
        var losses = new Losses(Lang.NQUADS);
        long quads = ExportCommand.write(session, peers, file, Lang.NQUADS, losses);

        return Reply.line("wrote " + Text.count(quads, "triple") + " to " + file, "file", file.name(), "triples", quads)
                .warning(losses.warnings());
    }
}
