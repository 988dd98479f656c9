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
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Kind;
import org.kith.storage.association.graph.PropertySelection;
import org.kith.storage.association.graph.Sieve;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.Triples;
import org.kith.storage.association.roster.Bases.Silence;
import org.kith.storage.association.roster.Card;
import org.kith.storage.association.search.Lookups.Wanted;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.index.IndexView;
import org.kith.storage.index.Whereabouts;

/**
 * Reads the triples at entities for one search: it finds in the DHT who mentions them, and asks each of those once for
 * all. What a silent knowledge base has published is read from the index instead.
 */
public final class EntityReader {
    /** Bounds one request. */
    private static final int KEYS_AT_ONCE = 8192;

    private final Search search;
    private final TermTable terms;
    private final Supplier<IndexView> index;
    private final Int2ObjectMap<Whereabouts> found = new Int2ObjectOpenHashMap<>();
    private final Map<Long, Silence> silent = new HashMap<>();

    public EntityReader(Search search, Supplier<IndexView> index) {
        this.search = search;
        this.index = index;
        terms = search.terms();
    }

    /** Looks up those of some terms that are new to this search, side by side. */
    public void locate(int... some) {
        int[] unknown = Arrays.stream(some)
                .filter(term -> found.putIfAbsent(term, Whereabouts.NOWHERE) == null)
                .toArray();
        for (List<Integer> batch : Lists.partition(Ints.asList(unknown), KEYS_AT_ONCE)) {
            var questions = batch.stream()
                    .map(term -> search.station().whereIs(terms.term(term)))
                    .toList();
            Answers<Whereabouts> answers = search.await(() -> search.job().ask(Whereabouts.SERVICE, questions));
            answers.list().forEach(answer -> found.put((int) batch.get(answer.index()), answer.content()));
            answers.failures().forEach(search.job()::gap);
        }
    }

    /** Of a term that has been located. */
    public Whereabouts whereabouts(int term) {
        return found.getOrDefault(term, Whereabouts.NOWHERE);
    }

    /** The knowledge bases that mention a term that has been located. */
    public List<Long> bases(int term) {
        return Longs.asList(whereabouts(term).bases());
    }

    /** The edges at some entities or, for any other kind, the triples that have them as subjects. */
    public void read(int[] entities, Kind kind, Harvest into) {
        read(entities, kind, Sieve.OPEN, into);
    }

    /** The same, where only those edges are needed whose other ends pass a sieve. Returns how many were asked. */
    public int read(int[] entities, Kind kind, Sieve others, Harvest into) {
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
                        kind, some.intStream().mapToLong(terms::print).toArray(), false, others));
        IntSet unread = new IntLinkedOpenHashSet();
        ask(Lookups.READ, questions, into).forEach(base -> unread.addAll(byBase.get((long) base)));
        readIndex(unread.intStream().mapToObj(terms::term).toList(), kind, into);
        return questions.size();
    }

    /** Every triple of a kind that is no edge, from all knowledge bases. */
    public void readAll(Kind kind, Harvest into) {
        Map<Long, Wanted> questions = Maps.toMap(everyBase(), base -> new Wanted(kind, new long[0], true, Sieve.OPEN));
        readIndex(ask(Lookups.READ, questions, into).isEmpty() ? List.of() : List.of(Node.ANY), kind, into);
    }

    /** The triples of some properties, from all knowledge bases. */
    public void readAll(PropertySelection selection, Harvest into) {
        if (!ask(Lookups.SCAN, Maps.toMap(everyBase(), base -> selection), into).isEmpty()) {
            matchInIndex(List.of(Triple.ANY), selection.into(triple -> addPublished(triple, into)));
        }
    }

    public List<Long> everyBase() {
        return Lists.transform(everyCard(), Card::id);
    }

    public List<Card> everyCard() {
        return search.await(() -> search.station().bases().all(search.job())).list();
    }

    /** Returns those that are silent and have published their triples. Nobody is waited for twice. */
    private <Q> List<Long> ask(Errand<Q, Triples> errand, Map<Long, Q> questions, Harvest into) {
        Map<Long, Q> live = ImmutableMap.copyOf(Maps.filterKeys(questions, base -> !silent.containsKey(base)));
        if (!live.isEmpty()) {
            search.gather(
                            into,
                            () -> search.station()
                                    .bases()
                                    .askEach(
                                            search.job(),
                                            errand,
                                            live,
                                            (card, triples) -> search.arrive(card.name(), triples)))
                    .forEach(one -> silent.put(one.id(), one));
        }
        List<Long> published = new ArrayList<>();
        for (Silence one : Maps.filterKeys(silent, questions::containsKey).values()) {
            Card card = one.card();
            if (card == null || card.local()) {
                search.job().gap(one.gap());
            } else {
                search.note(card.name() + " did not answer, so what it has published was read from the index");
                published.add(one.id());
            }
        }
        return published;
    }

    private void readIndex(List<Node> entities, Kind kind, Harvest into) {
        if (entities.isEmpty()) {
            return;
        }
        List<Triple> patterns = new ArrayList<>();
        for (Node predicate : kind == Kind.EDGE ? List.of(Node.ANY) : kind.predicates()) {
            for (Node entity : entities) {
                patterns.add(Triple.create(entity, predicate, Node.ANY));
                if (kind.isEdge()) {
                    patterns.add(Triple.create(Node.ANY, predicate, entity));
                }
            }
        }
        matchInIndex(patterns, triple -> {
            Kind its = Kind.of(triple.getPredicate(), triple.getObject());
            if (its == kind || (kind == Kind.EDGE && its.isEdge())) {
                addPublished(triple, into);
            }
        });
    }

    private void addPublished(Triple triple, Harvest into) {
        into.add(triple, Harvest.INDEX);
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
