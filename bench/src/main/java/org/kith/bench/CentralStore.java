package org.kith.bench;

import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.jena.rdfs.RDFSFactory;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFParserBuilder;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.loader.DataLoader;
import org.apache.jena.tdb2.loader.LoaderFactory;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.kith.overlay.KithException;

/** The baseline: one TDB2 database on disk, with Jena's own loader, query engine and RDFS inference. */
final class CentralStore implements Store {
    private final Scratch scratch = Scratch.create();
    private final DatasetGraph dataset =
            DatabaseMgr.connectDatasetGraph(scratch.path().toString());
    private final Supplier<DatasetGraph> inferring =
            Suppliers.memoize(() -> RDFSFactory.datasetRDFS(dataset, dataset.getDefaultGraph()));

    /** With the loader that {@code tdb2.tdbloader} uses by default.  Returns itself. */
    CentralStore load(List<Path> files) {
        DataLoader loader = LoaderFactory.createLoader(dataset, (format, arguments) -> {});
        loader.startBulk();
        try {
            files.forEach(file -> parser(file).parse(loader.stream()));
        } catch (RuntimeException e) {
            loader.finishException(e);
            throw new KithException("TDB2 cannot load the files: " + e.getMessage(), e);
        }
        loader.finishBulk();
        return this;
    }

    /** The median milliseconds of loading into an empty database, which is durable when the loader returns. */
    static double timeLoad(List<Path> files) {
        return Timing.medianLoad(() -> {
                    try (CentralStore central = new CentralStore()) {
                        return Timing.afresh(() -> central.load(files));
                    }
                })
                .millis();
    }

    long diskBytes() {
        return scratch.diskBytes();
    }

    static RDFParserBuilder parser(Path file) {
        return RDFParser.source(file.toAbsolutePath().toUri().toString())
                .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings);
    }

    /** Works on the data in one transaction. */
    <T> T read(Function<DatasetGraph, T> reader) {
        return Txn.calculateRead(dataset, () -> reader.apply(dataset));
    }

    @Override
    public Digest ask(Workload.Question question) {
        return read(data -> {
            try (QueryExec run = QueryExec.dataset(question.rdfs() ? inferring.get() : data)
                    .query(question.text())
                    .build()) {
                // Jena's inference gives a triple once for each way in which it follows.
                return Digest.of(
                        question.rdfs() ? run.select().stream().distinct().iterator() : run.select());
            }
        });
    }

    @Override
    public void close() {
        TDBInternal.expel(dataset);
        scratch.close();
    }
}
