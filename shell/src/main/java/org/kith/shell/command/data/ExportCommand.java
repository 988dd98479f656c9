package org.kith.shell.command.data;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import com.google.common.io.Files;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFLib;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.shell.format.Losses;
import org.kith.shell.format.TurtleWriter;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.shell.session.Session;
import org.kith.shell.session.SessionAction;
import org.kith.storage.RdfPeer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write a knowledge base to a file.")
public final class ExportCommand implements SessionAction {
    private static final Map<String, Lang> SYNTAXES =
            Map.of("nq", Lang.NQUADS, "trig", Lang.TRIG, "nt", Lang.NTRIPLES, "ttl", Lang.TURTLE);

    @Parameters(
            paramLabel = "FILE",
            description = "Its ending picks the syntax: .nq or .trig, or without named graphs .nt or .ttl.")
    UserFile file;

    @Option(names = "--node", paramLabel = "NODE", description = "A name that 'kb' lists. Default: the current node.")
    @Nullable
    String node;

    @Override
    public Reply run(Session session) {
        Lang syntax = SYNTAXES.get(Ascii.toLowerCase(Files.getFileExtension(file.name())));
        if (syntax == null) {
            throw new UsageException(
                    file + ": its ending names no syntax that export writes; use .nq, .trig, .nt or .ttl");
        }
        RdfPeer peer = session.peer(node);
        String name = peer.node().identity().name();
        var losses = new Losses(syntax);
        long written = write(session, List.of(peer), file, syntax, losses);
        return Reply.line(
                        "wrote " + Text.count(written, "triple") + " of " + name + " to " + file,
                        "node",
                        name,
                        "file",
                        file.name(),
                        "triples",
                        written)
                .warning(losses.warnings());
    }

    /** Returns the number of quads. */
    static long write(Session session, List<RdfPeer> peers, UserFile file, Lang syntax, Losses losses) {
        var written = new AtomicLong();
        session.files().write(file, out -> {
            try {
                peers.forEach(peer -> peer.export(quads -> written.addAndGet(write(quads, file, syntax, losses, out))));
            } catch (RuntimeIOException e) {
                throw new IOException(Throwables.getRootCause(e).getMessage(), e);
            }
        });
        return written.get();
    }

    private static long write(Iterator<Quad> quads, UserFile file, Lang syntax, Losses losses, Writer out) {
        boolean lines = syntax.equals(Lang.NQUADS) || syntax.equals(Lang.NTRIPLES);
        StreamRDF stream = lines ? StreamRDFLib.writer(out) : new TurtleWriter(out);
        long count = 0;
        stream.start();
        for (; quads.hasNext(); count++) {
            Quad quad = losses.writable(quads.next());
            if (quad.isDefaultGraph()) {
                stream.triple(quad.asTriple());
            } else if (RDFLanguages.isQuads(syntax)) {
                stream.quad(quad);
            } else {
                throw new KithException(
                        file + ": " + syntax.getLabel() + " cannot hold named graphs; use .nq or .trig");
            }
        }
        stream.finish();
        return count;
    }
}
