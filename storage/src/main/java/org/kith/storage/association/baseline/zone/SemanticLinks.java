package org.kith.storage.association.baseline.zone;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.node.Service;
import org.kith.overlay.rpc.Job;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.baseline.gateway.Gateways;
import org.kith.storage.association.search.SearchNode;

/**
 * A node's semantic neighbours (zone paper, section 3.2), along which advertisements spread. Of those that share most
 * entities with it, it chooses by that share and by how alike their vocabularies are. A link holds both ways while
 * either end wants it. Links decide what a zone holds, and so what a search costs, but never its answer.
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
final class SemanticLinks {
    private static final int CANDIDATES = 16;
    private static final int CHOSEN = 6;

    record Vocabulary(long[] fingerprints) {}

    /** A choice is fresh if the chooser did not have it before. */
    record Choice(@Fixed long chooser, boolean wanted, boolean fresh) {}

    record Link(boolean fresh) {}

    private static final RemoteTask<Service.Nothing, Vocabulary> GREET =
            RemoteTask.of(TaskId.SEMANTIC_LINK_GREET, Service.Nothing.class, Vocabulary.class);
    private static final RemoteTask<Choice, Link> CHOOSE =
            RemoteTask.of(TaskId.SEMANTIC_LINK_CHOOSE, Choice.class, Link.class);

    private final SearchNode searchNode;
    private final LongConsumer linkUp;
    private final Set<Long> choosers = new LinkedHashSet<>();
    private Set<Long> chosen = Set.of();

    SemanticLinks(SearchNode searchNode, LongConsumer linkUp) {
        this.searchNode = searchNode;
        this.linkUp = linkUp;
        searchNode.offer(
                GREET, (job, nothing) -> searchNode.graph().glance(job, graph -> new Vocabulary(graph.vocabulary())));
        searchNode.offer(CHOOSE, (job, choice) -> completedFuture(new Link(accept(choice))));
    }

    Set<Long> all() {
        return Sets.union(chosen, choosers);
    }

    private boolean accept(Choice choice) {
        if (!choice.wanted) {
            choosers.remove(choice.chooser);
            return false;
        }
        boolean fresh = choosers.add(choice.chooser) || choice.fresh;
        if (fresh) {
            linkUp.accept(choice.chooser);
        }
        return fresh;
    }

    /** Chooses anew, and tells those concerned. Returns those to which a link has come up. */
    CompletableFuture<List<Long>> choose(Job job, Gateways own) {
        ToIntFunction<Long> shared = id -> own.sharedWith(own.number(id)).length;
        List<Long> candidates = Arrays.stream(own.neighbours())
                .boxed()
                .sorted(Comparator.comparingInt(shared).reversed())
                .limit(CANDIDATES)
                .toList();
        if (candidates.size() <= CHOSEN) {
            return tell(job, candidates);
        }
        long[] vocabulary = own.graph().vocabulary();
        double mostShared = shared.applyAsInt(candidates.get(0));
        Map<Long, Double> scores = new HashMap<>();
        return searchNode
                .bases()
                .askEach(
                        job,
                        GREET,
                        Maps.toMap(candidates, id -> Service.NOTHING),
                        (record, theirs) -> scores.put(
                                record.id(),
                                shared.applyAsInt(record.id()) / mostShared
                                        + similarity(vocabulary, theirs.fingerprints)))
                .thenCompose(silent -> tell(
                        job,
                        candidates.stream()
                                .filter(scores::containsKey)
                                .sorted(Comparator.<Long, Double>comparing(id -> scores.getOrDefault(id, 0.0))
                                        .reversed())
                                .limit(CHOSEN)
                                .toList()));
    }

    /** Jaccard's index of two sorted sets. */
    private static double similarity(long[] a, long[] b) {
        long both = Arrays.stream(a)
                .filter(fingerprint -> Arrays.binarySearch(b, fingerprint) >= 0)
                .count();
        return (double) both / Math.max(1, a.length + b.length - both);
    }

    private CompletableFuture<List<Long>> tell(Job job, List<Long> best) {
        Set<Long> before = chosen;
        chosen = ImmutableSet.copyOf(best);
        Map<Long, Choice> choices = Maps.toMap(
                Sets.union(chosen, before), id -> new Choice(searchNode.id(), best.contains(id), !before.contains(id)));
        List<Long> up = new ArrayList<>();
        return searchNode
                .bases()
                .askEach(job, CHOOSE, choices, (record, link) -> {
                    if (link.fresh) {
                        linkUp.accept(record.id());
                        up.add(record.id());
                    }
                })
                .thenApply(silent -> up);
    }
}
