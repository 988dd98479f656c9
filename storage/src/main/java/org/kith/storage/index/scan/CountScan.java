package org.kith.storage.index.scan;

import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Span;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Counts;
import org.kith.storage.index.layout.Counts.Ask;
import org.kith.storage.index.layout.Counts.Fingerprints;
import org.kith.storage.index.layout.Counts.Reply;
import org.kith.storage.index.layout.Counts.Wanted;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References.Use;
import org.kith.storage.index.scan.PatternScan.Cursor;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource.Demand;
import org.kith.storage.term.Terms;

/**
 * Counts a graph's triples at their owners. A triple may have copies in several domains and buckets, and must count once.
 * So all domains but the largest first list their keys, at two or three bytes each, and the owners then count a subject
 * in at most one place. What the few other places add is fetched and counted here.
 */
final class CountScan {
    /** Beyond these, fetching all triples is the better way. */
    private static final int MOST_KEYS = 1 << 22;

    private static final int MOST_UNCOUNTED = 1 << 15;

    /** A ring is asked in pieces of about so many shared keys, so that each owner gets little but its own. */
    private static final int KEYS_PER_PIECE = 256;

    private final IndexRequests requests;
    private final Node graph;
    private final boolean byPredicate;
    private final Trace.Entry step;
    private final Map<Node, Long> counts = new LinkedHashMap<>();
    private final Set<ByteString> uncounted = new LinkedHashSet<>();

    // The keys of any of the smaller domains, and of more than one.
    private final IntSet inOne = new IntOpenHashSet();
    private final IntSet inSeveral = new IntOpenHashSet();

    /** The graph may be {@link Node#ANY}. */
    CountScan(IndexRequests requests, Node graph, boolean byPredicate, Trace.Entry step) {
        this.requests = requests;
        this.graph = graph;
        this.byPredicate = byPredicate;
        this.step = step;
    }

    /**
     * @param domains the directory's lines, of which there is at least one
     * @param places where a subject has entries, once its references have been read
     */
    Optional<Map<Node, Long>> count(List<Use> domains, Function<Node, List<Use>> places) {
        long largest = Collections.max(domains, Comparator.comparingLong(Use::count))
                .domain()
                .hash();
        domains.forEach(line -> step.in(line.domain()));
        List<Long> rings =
                domains.stream().map(line -> line.domain().hash()).distinct().toList();
        if (!listKeys(rings.stream().filter(ring -> ring != largest).toList())) {
            return Optional.empty();
        }
        List<Question<Ask>> questions = new ArrayList<>();
        rings.forEach(ring -> addPieces(ring, ring == largest ? inOne : inSeveral, questions));
        if (!askAll(questions, (ring, reply) -> take(reply))) {
            return Optional.empty();
        }
        for (List<ByteString> some : Iterables.partition(uncounted, Entries.QUESTIONS_AT_ONCE)) {
            addTheRest(some.stream().map(Terms::decode).toList(), places, largest);
        }
        counts.values().removeIf(count -> count <= 0);
        return Optional.of(counts);
    }

    private boolean listKeys(List<Long> rings) {
        Map<Long, IntSet> byRing = new HashMap<>();
        Ask keys = new Ask(Wanted.KEYS, ByteString.EMPTY, Fingerprints.NONE, ByteString.EMPTY);
        return askAll(
                rings.stream()
                        .map(ring -> new Question<>(Span.whole(ring), keys))
                        .toList(),
                (ring, reply) -> {
                    IntSet own = byRing.computeIfAbsent(ring, unused -> new IntOpenHashSet());
                    for (int key : reply.keys().sorted()) {
                        if (own.add(key) && !inOne.add(key)) {
                            inSeveral.add(key);
                        }
                    }
                    return inOne.size() <= MOST_KEYS;
                });
    }

    private void addPieces(long ring, IntSet shared, List<Question<Ask>> questions) {
        int[] keys = shared.intStream().sorted().toArray();
        Wanted wanted = byPredicate ? Wanted.BY_PREDICATE : Wanted.TOTAL;
        ByteString in = graph.isConcrete() ? Terms.toByteString(graph) : ByteString.EMPTY;
        int step = Math.max(KEYS_PER_PIECE, keys.length / 64);
        long from = Long.MIN_VALUE;
        for (int first = 0; first == 0 || first < keys.length; first += step) {
            int end = Math.min(keys.length, first + step);
            long to = end == keys.length ? Long.MAX_VALUE : ((long) keys[end] << Integer.SIZE) - 1;
            Fingerprints some = Fingerprints.of(Arrays.copyOfRange(keys, first, end));
            questions.add(new Question<>(new Span(ring, from, to), new Ask(wanted, in, some, ByteString.EMPTY)));
            from = to + 1;
        }
    }

    /** Asks until every owner has reached the end of its keys, or the reader of a ring's reply says false. */
    private boolean askAll(List<Question<Ask>> first, BiPredicate<Long, Reply> reader) {
        for (List<Question<Ask>> round = first; !round.isEmpty(); ) {
            List<Question<Ask>> next = new ArrayList<>();
            for (Answer<Reply> answer : requests.ask(Counts.COUNT, round, step)) {
                Ask asked = round.get(answer.index()).content();
                ByteString resume = answer.content().resume();
                if (!reader.test(answer.span().domain(), answer.content())) {
                    return false;
                }
                if (!resume.isEmpty()) {
                    next.add(new Question<>(
                            answer.span(), new Ask(asked.wanted(), asked.graph(), asked.shared(), resume)));
                }
            }
            round = next;
        }
        return true;
    }

    private boolean take(Reply reply) {
        for (Counts.Count count : reply.counts()) {
            counts.merge(byPredicate ? Terms.decode(count.predicate()) : Node.ANY, (long) count.triples(), Long::sum);
        }
        step.found(reply.counts().size());
        uncounted.addAll(reply.uncounted());
        return uncounted.size() <= MOST_UNCOUNTED;
    }

    /** Adds all of each subject's triples, and takes off those in the one place where an owner has counted them. */
    private void addTheRest(List<Node> subjects, Function<Node, List<Use>> places, long largest) {
        List<Triple> patterns = subjects.stream()
                .map(subject -> Triple.create(subject, Node.ANY, Node.ANY))
                .toList();
        requests.readReferences(patterns, step);
        List<Cursor> cursors = new ArrayList<>();
        Set<PatternScan> countedAlready = new LinkedHashSet<>();
        for (Triple pattern : patterns) {
            int key = Fingerprints.of(Keys.position(Terms.encode(pattern.getSubject())));
            PatternScan all = new PatternScan(0, Role.SUBJECT, pattern, graph, PushedFilter.NONE);
            for (Use use : places.apply(pattern.getSubject())) {
                all.cursors(use, cursors::add);
                if (!(use.domain().hash() == largest ? inOne : inSeveral).contains(key)) {
                    PatternScan first = new PatternScan(0, Role.SUBJECT, pattern, graph, PushedFilter.NONE);
                    first.cursors(new Use(use.role(), use.name(), use.count(), 1), cursors::add);
                    countedAlready.add(first);
                }
            }
        }
        new PageFetcher(requests, cursors, new PageFetcher.Search(step, Demand.ALL, ByteString.EMPTY))
                .forEachRemaining(fetched -> {
                    long each = countedAlready.contains(fetched.lookup()) ? -1 : 1;
                    step.found(fetched.page().quads());
                    fetched.lookup()
                            .read(
                                    fetched.page(),
                                    found -> counts.merge(
                                            byPredicate ? found.match().triple().getPredicate() : Node.ANY,
                                            each,
                                            Long::sum));
                });
    }
}
