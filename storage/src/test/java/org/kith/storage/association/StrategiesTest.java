package org.kith.storage.association;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.jena.graph.Triple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every strategy to a brute-force search. {@code -Dkith.seeds=1000} tries more worlds. */
class StrategiesTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("kith.seeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void allFindExactlyThePathsOfTheMergedGraphBeforeAndAfterChanges(long seed) {
        try (World world = new World(seed)) {
            for (int round = 0; round < 12; round++) {
                world.question().ifPresent(query -> check(world, query, List.of(StrategyName.values())));
                if (round % 3 == 2) {
                    world.change();
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void allFindThemWhereAliasesAreDenseAndOptionsCombine(long seed) {
        try (World world = World.denseInAliases(seed)) {
            for (int round = 0; round < 100; round++) {
                PathQuery query = world.questionOverAliases().orElseThrow();
                check(world, query, round % 20 == 0 ? List.of(StrategyName.values()) : List.of(StrategyName.AUTO));
            }
        }
    }

    private static String describe(PathQuery query, StrategyName strategy) {
        return "%s from %s to %s: k %d, same-as %b, directed %b, shortest %b, via %s, avoid %s, max-degree %d"
                .formatted(
                        strategy,
                        query.from,
                        query.to,
                        query.k,
                        query.sameAs,
                        query.directed,
                        query.shortest,
                        query.via,
                        query.avoid,
                        query.mostDegree);
    }

    private static void check(World world, PathQuery query, List<StrategyName> strategies) {
        List<List<Triple>> expected = BruteForce.paths(world.triples(), query);
        List<List<Triple>> order = null;
        for (StrategyName strategy : strategies) {
            Found<PathSet> found = world.peers.any().associations().paths(query.strategy(strategy));
            List<List<Triple>> paths = World.triples(found.value());
            assertThat(found.gaps()).as("%s", strategy).isEmpty();
            assertThat(HashMultiset.create(paths))
                    .as(describe(query, strategy))
                    .isEqualTo(HashMultiset.create(expected));
            assertThat(found.value().count()).isEqualTo(expected.size());
            assertThat(paths).isSortedAccordingTo(Comparator.comparingInt(List::size));
            order = order == null ? paths : order;
            assertThat(paths).as("the order of %s", strategy).isEqualTo(order);
            Streams.stream(found.value().list())
                    .limit(5)
                    .flatMap(path -> path.steps().stream())
                    .forEach(step -> assertThat(world.sayers(step.edge().triple()))
                            .as("%s", strategy)
                            .isEqualTo(step.edge().bases()));
        }
        PathSet first = world.peers
                .any()
                .associations()
                .paths(query.strategy(StrategyName.AUTO).limit(3))
                .value();
        assertThat(Lists.transform(World.triples(first), List::size))
                .isEqualTo(Lists.transform(order, List::size).subList(0, Math.min(3, order.size())));
        assertThat(expected).containsAll(World.triples(first));
        assertThat(first.more()).isEqualTo(expected.size() > 3);
    }

    @Test
    void theWorldsHavePathsThatComeBackToAKnowledgeBase() {
        long returning = 0;
        for (long seed = 0; seed < 5; seed++) {
            try (World world = new World(seed)) {
                for (int round = 0; round < 12; round++) {
                    returning += BruteForce.paths(
                                    world.triples(), world.question().orElseThrow())
                            .stream()
                            .map(path -> Lists.transform(path, world::sayers))
                            .filter(sayers -> sayers.size() >= 3
                                    && sayers.get(0).equals(sayers.get(2))
                                    && Collections.disjoint(sayers.get(0), sayers.get(1)))
                            .count();
                }
            }
        }
        assertThat(returning).isGreaterThan(20);
    }
}
