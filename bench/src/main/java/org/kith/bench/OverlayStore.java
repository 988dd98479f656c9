package org.kith.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.jena.shared.PrefixMapping;
import org.kith.overlay.KithException;
import org.kith.overlay.Progress;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;
import org.kith.testbed.Spread;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;

/** Kith: nodes on ZeroMQ in this JVM with no link delay, asked in turn. */
final class OverlayStore implements Store {
    static final int NODES = 16;

    private final Scratch scratch = Scratch.create();
    private final Testbed testbed;
    private int turn;

    /** @param onDisk whether the nodes have a data folder, and so keep the index on disk */
    OverlayStore(boolean onDisk) {
        testbed = Testbed.launch(
                new TestbedOptions()
                        .nodes(NODES)
                        .transport(Transport.INPROC)
                        .delay(false)
                        .data(onDisk ? scratch.path() : null),
                Progress.NONE);
    }

    /** Each file goes to another node. Returns the number of distinct triples. */
    long load(List<Path> files) {
        return testbed.load(testbed.members().get(0), files, ReadOptions.DEFAULT, Spread.FILE, Progress.NONE)
                .value()
                .triples();
    }

    @Override
    public Digest ask(Workload.Question question) {
        Answer<Result> answer = testbed.members()
                .get(turn++ % NODES)
                .peer()
                .query(
                        Sparql.parse(question.text(), PrefixMapping.Factory.create()),
                        new QueryOptions(Set.of(), false, question.rdfs(), QueryOptions.DEFAULT.timeLimit()));
        if (!answer.complete() || !(answer.value() instanceof Result.Rows rows)) {
            throw new KithException(question.name() + ": "
                    + (answer.complete() ? "only SELECT queries are compared" : String.join("; ", answer.gaps())));
        }
        return Digest.of(rows.rows().iterator());
    }

    /** The number of distinct triples, and the median time to load them and close, which may finish the writing. */
    static Timing.Timed<Long> timeLoad(List<Path> files, boolean onDisk) {
        return Timing.medianLoad(() -> {
            try (OverlayStore kith = new OverlayStore(onDisk)) {
                return Timing.afresh(() -> {
                    long triples = kith.load(files);
                    kith.testbed.close();
                    return triples;
                });
            }
        });
    }

    @Override
    public void close() {
        testbed.close();
        scratch.close();
    }
}
