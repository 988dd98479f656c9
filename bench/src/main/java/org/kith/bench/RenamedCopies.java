package org.kith.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.system.StreamRDFWrapper;
import org.apache.jena.riot.system.StreamRDFWriter;
import org.kith.overlay.KithException;

/** Multiplies a file of triples. In each copy whatever the file describes has another IRI, so no triple repeats. */
final class RenamedCopies {
    private static final int BUFFER = 1 << 16;

    private RenamedCopies() {}

    /** The file itself, and the further copies, which are written to the folder. */
    static List<Path> of(Path file, int copies, Path folder) {
        List<Path> files = new ArrayList<>(List.of(file));
        Set<Node> subjects = copies > 1 ? subjects(file) : Set.of();
        for (int copy = 2; copy <= copies; copy++) {
            Path target = folder.resolve("copy" + copy + ".nt.gz");
            write(file, subjects, "-copy" + copy, target);
            files.add(target);
        }
        return files;
    }

    private static Set<Node> subjects(Path file) {
        Set<Node> subjects = new HashSet<>();
        CentralStore.parser(file).parse(new StreamRDFBase() {
            @Override
            public void triple(Triple triple) {
                subjects.add(triple.getSubject());
            }
        });
        return subjects;
    }

    private static void write(Path file, Set<Node> subjects, String suffix, Path target) {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(target), BUFFER)) {
            StreamRDF writer = StreamRDFWriter.getWriterStream(out, Lang.NTRIPLES);
            CentralStore.parser(file).parse(new StreamRDFWrapper(writer) {
                @Override
                public void triple(Triple triple) {
                    super.triple(Triple.create(
                            renamed(triple.getSubject()), triple.getPredicate(), renamed(triple.getObject())));
                }

                private Node renamed(Node term) {
                    return term.isURI() && subjects.contains(term)
                            ? NodeFactory.createURI(term.getURI() + suffix)
                            : term;
                }
            });
        } catch (IOException e) {
            throw new KithException("cannot write " + target + ": " + e, e);
        }
    }
}
