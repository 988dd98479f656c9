package org.kith.storage.index.write;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Note;
import org.kith.storage.index.layout.References.Use;
import org.kith.storage.index.layout.Removals;
import org.kith.storage.index.layout.Removals.Remove;
import org.kith.storage.index.write.EntryEncoder.Term;

/**
 * Some quads on their way out of the index. Nothing records where a quad was placed, so the publisher's references
 * lead to all places where a copy may be. They go last, and so still lead there if this is cut short and done again.
 */
public final class Withdrawal {
    private record Group(Term term, Role role, long pair) {}

    /** One of the publisher's references, and what is known of the entries under it. */
    private static final class Place {
        final Term term;
        final Use use;
        final long ring;
        long removed;
        boolean left;

        Place(Term term, Use use) {
            this.term = term;
            this.use = use;
            ring = use.domain().hash();
        }

        Question<Remove> ask(int bucket, Remove remove) {
            return Question.about(Keys.bucket(ring, term.home().position() + use.pair(), bucket), remove);
        }

        Stream<Question<Remove>> askAll(Remove remove) {
            return IntStream.range(0, use.buckets()).mapToObj(bucket -> ask(bucket, remove));
        }
    }

    private final PublisherWrites writes;
    private final Meter meter;
    private final long publisher;
    private final ListMultimap<Group, ByteString> rests =
            MultimapBuilder.linkedHashKeys().arrayListValues().build();
    private final Set<Node> graphs = new LinkedHashSet<>();
    private int size;

    /** Takes as many of the quads as make one batch. */
    public Withdrawal(PublisherWrites writes, Placement placement, Meter meter, Iterator<Quad> quads) {
        this.writes = writes;
        this.meter = meter;
        publisher = writes.publisher();
        EntryEncoder encoder = new EntryEncoder(placement);
        for (long bytes = 0; quads.hasNext() && size < Batch.QUADS && bytes < Batch.BYTES; size++) {
            Quad quad = quads.next();
            Term[] four = encoder.terms(quad);
            for (Role role : Role.ALL) {
                ByteString rest = EntryEncoder.rest(four, role);
                rests.put(new Group(four[role.term(0)], role, encoder.pair(four, role)), rest);
                bytes += rest.size();
            }
            graphs.add(quad.getGraph());
        }
    }

    public Set<Node> graphs() {
        return graphs;
    }

    /** Removes the quads' entries, and then the references and domains under which the publisher has no others. */
    public void removeQuads() {
        List<Place> places = places();
        remove(places, this::copies);
        remove(
                places.stream()
                        .filter(place -> !place.left && place.use.buckets() > 1)
                        .toList(),
                place -> place.askAll(Remove.nothing(place.use.role(), publisher)));
        Set<Domain> doubtful = new TreeSet<>(Lists.transform(places, place -> place.use.domain()));
        places.stream().filter(place -> place.left).forEach(place -> doubtful.remove(place.use.domain()));
        new Directories(writes, meter).dropEmpty(List.copyOf(doubtful));
        revise(places);
    }

    /** Removes all the publisher's entries and references for the quads' terms, and returns the number of quads. */
    public int removeTerms() {
        List<Place> places = places();
        remove(
                places,
                place -> place.askAll(new Remove(place.use.role(), ByteString.EMPTY, List.of(), true, publisher)));
        revise(places);
        return size;
    }

    private List<Place> places() {
        List<Term> terms = rests.keySet().stream().map(Group::term).distinct().toList();
        var own = new References.Publisher(publisher);
        List<Place> places = new ArrayList<>();
        writes.ask(
                References.OWN,
                terms.stream().map(term -> Question.about(term.home(), own)).toList(),
                meter,
                (uses, number) -> uses.list().stream()
                        .filter(use -> rests.containsKey(new Group(terms.get(number), use.role(), use.pair())))
                        .forEach(use -> places.add(new Place(terms.get(number), use))));
        return places;
    }

    /** An entry lies in the bucket that was its own when it was put, under any number of buckets up to the present. */
    private Stream<Question<Remove>> copies(Place place) {
        SetMultimap<Integer, ByteString> byBucket = LinkedHashMultimap.create();
        for (ByteString rest : rests.get(new Group(place.term, place.use.role(), place.use.pair()))) {
            int last = Keys.bucketOf(rest.toByteArray(), place.use.buckets());
            for (int buckets = 1; buckets <= place.use.buckets(); buckets *= 2) {
                byBucket.put(last % buckets, rest);
            }
        }
        return byBucket.asMap().entrySet().stream()
                .map(bucket -> place.ask(
                        bucket.getKey(),
                        new Remove(
                                place.use.role(),
                                place.term.bytes(),
                                List.copyOf(bucket.getValue()),
                                false,
                                publisher)));
    }

    private void remove(List<Place> places, Function<Place, Stream<Question<Remove>>> asking) {
        List<Question<Remove>> questions = new ArrayList<>();
        List<Place> askers = new ArrayList<>();
        places.forEach(place -> asking.apply(place).forEach(question -> {
            questions.add(question);
            askers.add(place);
        }));
        writes.ask(Removals.REMOVE, questions, meter, (answer, number) -> {
            Place place = askers.get(number);
            place.removed += answer.count();
            place.left |= answer.left();
        });
    }

    /** Counts come down too, or a value that is replaced again and again would make its key look hot. */
    private void revise(List<Place> places) {
        List<Question<Note>> notes = new ArrayList<>();
        for (Place place : places) {
            long count = place.left ? Math.max(1, place.use.count() - place.removed) : 0;
            if (count != place.use.count()) {
                notes.add(Question.about(
                        place.term.home(), new Note(place.use.role(), place.use.name(), count, publisher)));
            }
        }
        writes.ask(References.REVISE, notes, meter, (answer, number) -> {});
    }
}
