package org.kith.storage.association.search;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Answers;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.directory.BaseLocator.Silence;
import org.kith.storage.association.directory.BaseRecord;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.FingerprintFilter;
import org.kith.storage.association.graph.PackedTriples;
import org.kith.storage.association.graph.PropertySelection;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityService.Wanted;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.index.layout.TermUsage;
import org.kith.storage.index.scan.IndexView;

/**
 * Reads the triples at entities for one search: it finds in the DHT who mentions them, and asks each of those once for
 * all. What a silent knowledge base has published is read from the index instead.
 */
public final class EntityReader {
    /** Bounds one request. */
    private static final int KEYS_AT_ONCE = 8192;

    private final SearchContext search;
    private final TermTable terms;
    private final Supplier<IndexView> index;
    private final Int2ObjectMap<TermUsage> found = new Int2ObjectOpenHashMap<>();
    private final Map<Long, Silence> silent = new HashMap<>();

    public EntityReader(SearchContext search, Supplier<IndexView> index) {
        this.search = search;
        this.index = index;
        terms = search.terms();
    }

    /** Looks up those of some terms that are new to this search, side by side. */
    public void locate(int... some) {
        int[] unknown = Arrays.stream(some)
                .filter(term -> found.putIfAbsent(term, TermUsage.NOWHERE) == null)
                .toArray();
        for (List<Integer> batch : Lists.partition(Ints.asList(unknown), KEYS_AT_ONCE)) {
            var questions = batch.stream()
                    .map(term -> search.searchNode().whereIs(terms.term(term)))
                    .toList();
            Answers<TermUsage> answers = search.await(() -> search.job().ask(TermUsage.SERVICE, questions));
            answers.list().forEach(answer -> found.put((int) batch.get(answer.index()), answer.content()));
            answers.failures().forEach(search.job()::gap);
        }
    }

    /** Of a term that has been located. */
    public TermUsage whereabouts(int term) {
        return found.getOrDefault(term, TermUsage.NOWHERE);
    }

    /** The knowledge bases that mention a term that has been located. */
    public List<Long> bases(int term) {
        return Longs.asList(whereabouts(term).bases());
    }

    /** The edges at some entities or, for any other kind, the triples that have them as subjects. */
    public void read(int[] entities, TripleKind kind, EdgeBuffer into) {
        read(entities, kind, FingerprintFilter.OPEN, into);
    }

    /** The same, where only those edges are needed whose other ends pass a filter. Returns how many were asked. */
    public int read(int[] entities, TripleKind kind, FingerprintFilter others, EdgeBuffer into) {
        locate(entities);
        Long2ObjectMap<IntArrayList> byBase = new Long2ObjectLinkedOpenHashMap<>();
        for (int entity : entities) {
            for (long base : whereabouts(entity).bases()) {
                byBase.computeIfAbsent(base, unseen -> new IntArrayList()).add(entity);
            }
        }
        Map<Long, Wanted> questions = Maps.transformValues(
                byBase,
                some -> new Wanted(
                        kind, some.intStream().mapToLong(terms::fingerprint).toArray(), false, others));
        IntSet unread = new IntLinkedOpenHashSet();
        ask(EntityService.READ, questions, into).forEach(base -> unread.addAll(byBase.get((long) base)));
        readIndex(unread.intStream().mapToObj(terms::term).toList(), kind, into);
        return questions.size();
    }

    /** Every triple of a kind that is no edge, from all knowledge bases. */
    public void readAll(TripleKind kind, EdgeBuffer into) {
        Map<Long, Wanted> questions =
                Maps.toMap(everyBase(), base -> new Wanted(kind, new long[0], true, FingerprintFilter.OPEN));
        readIndex(ask(EntityService.READ, questions, into).isEmpty() ? List.of() : List.of(Node.ANY), kind, into);
    }

    /** The triples of some properties, from all knowledge bases. */
    public void readAll(PropertySelection selection, EdgeBuffer into) {
        if (!ask(EntityService.SCAN, Maps.toMap(everyBase(), base -> selection), into)
                .isEmpty()) {
            matchInIndex(List.of(Triple.ANY), selection.into(triple -> addPublished(triple, into)));
        }
    }

    public List<Long> everyBase() {
        return Lists.transform(allRecords(), BaseRecord::id);
    }

    public List<BaseRecord> allRecords() {
        return search.await(() -> search.searchNode().bases().all(search.job())).list();
    }

    /** Returns those that are silent and have published their triples. Nobody is waited for twice. */
    private <Q> List<Long> ask(RemoteTask<Q, PackedTriples> kind, Map<Long, Q> questions, EdgeBuffer into) {
        Map<Long, Q> live = ImmutableMap.copyOf(Maps.filterKeys(questions, base -> !silent.containsKey(base)));
        if (!live.isEmpty()) {
            search.gather(
                            into,
                            () -> search.searchNode()
                                    .bases()
                                    .askEach(
                                            search.job(),
                                            kind,
                                            live,
                                            (record, triples) -> search.arrive(record.name(), triples)))
                    .forEach(one -> silent.put(one.id(), one));
        }
        List<Long> published = new ArrayList<>();
        for (Silence one : Maps.filterKeys(silent, questions::containsKey).values()) {
            BaseRecord record = one.record();
            if (record == null || record.local()) {
                search.job().gap(one.gap());
            } else {
                search.note(record.name() + " did not answer, so what it has published was read from the index");
                published.add(one.id());
            }
        }
        return published;
    }

    private void readIndex(List<Node> entities, TripleKind kind, EdgeBuffer into) {
        if (entities.isEmpty()) {
            return;
        }
        List<Triple> patterns = new ArrayList<>();
        for (Node predicate : kind == TripleKind.EDGE ? List.of(Node.ANY) : kind.predicates()) {
            for (Node entity : entities) {
                patterns.add(Triple.create(entity, predicate, Node.ANY));
                if (kind.isEdge()) {
                    patterns.add(Triple.create(Node.ANY, predicate, entity));
                }
            }
        }
        matchInIndex(patterns, triple -> {
            TripleKind its = TripleKind.of(triple.getPredicate(), triple.getObject());
            if (its == kind || (kind == TripleKind.EDGE && its.isEdge())) {
                addPublished(triple, into);
            }
        });
    }

    private void addPublished(Triple triple, EdgeBuffer into) {
        into.add(triple, EdgeBuffer.INDEX);
        search.checkMemory(into.footprint());
    }

    private void matchInIndex(List<Triple> patterns, Consumer<Triple> sink) {
        IndexView view = index.get();
        try {
            TimeLimit.within(search.timeLeft(), () -> {
                view.find(Node.ANY, patterns).forEachRemaining(match -> sink.accept(match.triple()));
                return true;
            });
        } catch (CancellationException e) {
            throw search.cancelled();
        } catch (KithException e) {
            search.check();
            throw e;
        }
        view.failures().forEach(search.job()::gap);
    }
}
