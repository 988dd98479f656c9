package org.kith.testbed.burn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.kith.overlay.KithException;
import org.kith.overlay.Meter;
import org.kith.overlay.Progress;
import org.kith.overlay.ring.Domain;
import org.kith.storage.Answer;
import org.kith.storage.QueryOptions;
import org.kith.storage.association.Found;
import org.kith.storage.association.PathQuery;
import org.kith.storage.association.PathSet;
import org.kith.storage.association.StrategyName;
import org.kith.storage.association.UnknownTermException;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;
import org.kith.testbed.Member;
import org.kith.testbed.Population;
import org.kith.testbed.Testbed;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;
import org.kith.testbed.Weather;

/** One seeded run of random work under random faults. */
final class Burn implements AutoCloseable {
    private static final int STEPS = 60;

    final Testbed testbed;
    final Truth truth = new Truth();
    final List<String> story = new ArrayList<>();
    int complete;
    int incomplete;
    private final Population population;
    private final Random random;
    private boolean whole = true;

    static Burn drawn(long seed) {
        var random = new SplittableRandom(seed);
        int nodes = 3 + random.nextInt(18);
        return new Burn(
                seed, nodes, 1 + random.nextInt(Math.min(nodes, 5)), random.nextInt(3) > 0 ? 3 : 1 + random.nextInt(4));
    }

    Burn(long seed, int nodes, int domains, int replicas) {
        random = new Random(new SplittableRandom(~seed).nextLong());
        story.add(nodes + " nodes, " + domains + " domains, " + replicas + " replicas");
        testbed = Testbed.launch(
                new TestbedOptions()
                        .nodes(nodes)
                        .domains(domains)
                        .replicas(replicas)
                        .transport(Transport.SIM)
                        .seed(seed),
                Progress.NONE);
        population = testbed.population();
    }

    void run() {
        for (int step = 0; step < STEPS; step++) {
            int die = random.nextInt(100);
            if (die < 30) {
                change(any());
            } else if (die < 38) {
                search(any());
            } else if (die < 65) {
                ask(any());
            } else {
                fault();
            }
        }
        recover();
    }

    /** Once everything is back, everything must be whole, and every answer complete. */
    void recover() {
        story.add("recover");
        testbed.weather().heal();
        population.restart(down());
        assertThat(settle()).as("what settle has left").isEmpty();
        int before = incomplete;
        query(any(), "SELECT * { ?s ?p ?o }");
        for (int i = 0; i < 5; i++) {
            ask(any());
        }
        assertThat(incomplete).as("incomplete answers").isEqualTo(before);
    }

    private List<String> settle() {
        List<String> faults = testbed.settle(Progress.NONE);
        whole = faults.isEmpty();
        if (whole) {
            testbed.members().forEach(member -> truth.caughtUp(member.name(), held(member)));
            if (testbed.weather().isCalm()) {
                assertThat(testbed.inspect())
                        .as("what check finds after settle")
                        .isEmpty();
            }
        }
        return faults;
    }

    private void fault() {
        int others = testbed.members().size() - 1;
        int die = random.nextInt(20);
        if (die < 4 && others > 0) {
            tell("kill", population.draw(1 + random.nextInt(Math.min(others, 4)), null), population::kill);
        } else if (die < 7) {
            tell("start", down().stream().filter(member -> random.nextBoolean()).toList(), population::restart);
        } else if (die < 8) {
            tell(
                    "restart",
                    random.nextBoolean() ? List.of(any()) : List.copyOf(testbed.members()),
                    population::restart);
        } else if (die < 10) {
            story.add("add "
                    + population
                            .add(random.nextInt(3) > 0 ? null : new Domain(host()))
                            .name());
        } else if (die < 12 && others > 0) {
            tell("partition", population.draw(1 + random.nextInt(others), null), testbed.weather()::partition);
        } else if (die < 13) {
            story.add("loss");
            testbed.weather()
                    .set(new Weather.Faults(random.nextDouble(0.1), random.nextDouble(0.2), random.nextDouble(0.1)));
            whole = false;
        } else if (die < 16) {
            story.add("heal");
            testbed.weather().heal();
        } else if (die < 17 && others > 0) {
            retire(any());
        } else if (die < 18) {
            story.add("settle " + settle().size());
        } else {
            story.add("pause");
            testbed.pause(Duration.ofMillis(random.nextInt(60_000)));
        }
    }

    /** A publisher that has gone for good cannot restore anything, so it goes only while nothing needs restoring. */
    private void retire(Member member) {
        if (whole || !truth.hasPublished(member.name())) {
            story.add("retire " + member.name());
            try {
                population.retire(member);
            } catch (KithException e) {
                story.add("failed");
                whole = false;
            }
        }
    }

    private void tell(String what, List<Member> members, Consumer<List<Member>> action) {
        story.add(what + " " + Lists.transform(members, Member::name));
        whole = false;
        action.accept(members);
    }

    void change(Member at) {
        Set<Triple> before = truth.of(at.name());
        Set<Triple> added = Stream.generate(this::triple)
                .limit(random.nextInt(25))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        Set<Triple> deleted = before.stream()
                .filter(triple -> random.nextInt(3) == 0)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        int die = random.nextInt(10);
        if (die == 0) {
            attempt(at, "unload", Set.of(), () -> at.peer().unload(Progress.NONE));
        } else if (die < 4) {
            attempt(at, "load", Sets.union(before, added), () -> at.peer().load(part(added), new Meter(), count -> {}));
        } else {
            String update = "DELETE DATA { " + text(deleted) + " }; INSERT DATA { " + text(added) + " }";
            attempt(
                    at,
                    "update",
                    Sets.union(Sets.difference(before, deleted), added),
                    () -> at.peer()
                            .update(
                                    Sparql.parseUpdate(update, PrefixMapping.Standard),
                                    QueryOptions.DEFAULT.timeLimit()));
        }
    }

    private void attempt(Member at, String what, Set<Triple> wanted, Runnable change) {
        try {
            story.add(what + " at " + at.name());
            change.run();
            // An unload that had failed is finished first, which empties the knowledge base.
            Set<Triple> found = held(at);
            assertThat(wanted).containsAll(found);
            assertThat(found).containsAll(truth.isUnloading(at.name()) ? Set.of() : wanted);
            truth.acknowledged(at.name(), found);
        } catch (KithException e) {
            story.add("failed");
            whole = false;
            truth.failed(at.name(), what.equals("unload"), held(at));
        }
    }

    private static Set<Triple> held(Member at) {
        Set<Triple> triples = new LinkedHashSet<>();
        at.peer().export(quads -> quads.forEachRemaining(quad -> triples.add(quad.asTriple())));
        return triples;
    }

    private void ask(Member at) {
        query(
                at,
                "SELECT * { "
                        + switch (random.nextInt(5)) {
                            case 0 -> "?s ?p ?o";
                            case 1 -> "<" + entity() + "> ?p ?o";
                            case 2 -> "?s ?p <" + entity() + ">";
                            case 3 -> "?s <" + predicate() + "> ?o";
                            default -> "?s <" + predicate() + "> ?o . ?o <" + predicate() + "> ?x";
                        }
                        + " }");
    }

    private void search(Member at) {
        Node from = NodeFactory.createURI(entity());
        Node to = NodeFactory.createURI(entity());
        List<StrategyName> strategies = List.of(StrategyName.values());
        StrategyName strategy = strategies.get(random.nextInt(strategies.size()));
        story.add(strategy + " at " + at.name());
        try {
            Found<PathSet> found =
                    at.peer().associations().paths(new PathQuery(from, to).k(3).strategy(strategy));
            truth.checkPaths(from, to, 3, found.value().count(), found.complete());
        } catch (UnknownTermException refusal) {
            // An end that nobody has published, or the same one twice.
            story.add(refusal.getMessage());
            truth.checkPaths(from, to, 3, 0, true);
        }
    }

    void query(Member at, String query) {
        Answer<Result> answer = at.peer().query(Sparql.parse(query, PrefixMapping.Standard), QueryOptions.DEFAULT);
        story.add((answer.complete() ? "query at " : "incomplete query at ") + at.name());
        truth.check(query, ((Result.Rows) answer.value()).rows(), answer.complete());
        complete += answer.complete() ? 1 : 0;
        incomplete += answer.complete() ? 0 : 1;
    }

    private Member any() {
        return testbed.members().get(random.nextInt(testbed.members().size()));
    }

    private List<Member> down() {
        return population.everyone().stream().filter(member -> !member.alive()).toList();
    }

    private String host() {
        return "http://d" + random.nextInt(7) + ".example";
    }

    private String entity() {
        int number = random.nextInt(14);
        return "http://d" + number % 7 + ".example/e" + number;
    }

    private String predicate() {
        return random.nextInt(6) == 0 ? RDF.type.getURI() : "http://d" + 2 * random.nextInt(3) + ".example/p";
    }

    private Triple triple() {
        return Triple.create(
                NodeFactory.createURI(entity()), NodeFactory.createURI(predicate()), NodeFactory.createURI(entity()));
    }

    private static String text(Set<Triple> triples) {
        return triples.stream().map(triple -> NodeFmtLib.strNT(triple) + " ").collect(Collectors.joining());
    }

    private static Part part(Set<Triple> triples) {
        List<Quad> quads = triples.stream()
                .sorted(Comparator.comparing(triple -> triple.getSubject().getURI()))
                .map(triple -> Quad.create(Quad.defaultGraphIRI, triple))
                .toList();
        return new Part() {
            @Override
            public long size() {
                return quads.size();
            }

            @Override
            public Iterator<Quad> iterator() {
                return quads.iterator();
            }
        };
    }

    @Override
    public void close() {
        testbed.close();
    }
}
