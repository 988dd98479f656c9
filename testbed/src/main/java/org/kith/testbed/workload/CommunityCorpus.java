package org.kith.testbed.workload;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.kith.overlay.Progress;
import org.kith.storage.Sharing;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import org.kith.testbed.Spread;
import org.kith.testbed.Testbed;

/**
 * One graph cut into a community for each node, as the zone paper cuts DBpedia.
 *
 * @param files without any, a {@link SyntheticCorpus} graph stands in
 */
public record CommunityCorpus(List<Path> files) implements Corpus {
    private static final SyntheticCorpus STAND_IN = new SyntheticCorpus(SyntheticCorpus.Shape.BARABASI_ALBERT, 0);

    /** The synthetic graph is generated for this many times the number of nodes. */
    private static final int TIMES = 4;

    @Override
    public void loadInto(Testbed testbed, RandomGenerator random, Progress progress) {
        Supplier<Documents> reader = files.isEmpty()
                ? () -> Documents.of(
                        Iterables.concat(STAND_IN.generate(
                                        TIMES * testbed.members().size(), random))
                                .iterator(),
                        1,
                        List.of(),
                        Map.of())
                : () -> Documents.read(files, ReadOptions.DEFAULT, quads -> {});
        testbed.load(testbed.members().get(0), reader, Spread.COMMUNITY, Sharing.KEEP_LOCAL, progress);
    }

    @Override
    public String description() {
        return (files.isEmpty()
                        ? "No files were given with --load, so a synthetic graph stands in for real data. It"
                        : "The data of " + Joiner.on(", ").join(Lists.transform(files, Path::getFileName)))
                + " is cut into a community for each node.";
    }
}
