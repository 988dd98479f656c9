package org.kith.storage.index.write;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Note;
import org.kith.storage.kb.KnowledgeBase;

/**
 * The outlet of a knowledge base that is kept local. It publishes references and no entries. In place of a domain they
 * name the knowledge base, so a query that reads them learns at no cost that there is more than the index holds.
 */
public final class Mentions implements ChangeSink {

    /** Subjects and objects alike are mentioned under {@link Role#SUBJECT}. */
    private record Mention(Id key, Role role) {}

    private final PublisherWrites writes;
    private final Placement placement;
    private final ByteString name;
    private final KnowledgeBase base;

    public Mentions(PublisherWrites writes, Placement placement, String node, KnowledgeBase base) {
        this.writes = writes;
        this.placement = placement;
        this.base = base;
        name = References.KEPT_LOCAL.concat(ByteString.copyFromUtf8(node));
    }

    @Override
    public void publish(Iterator<Quad> quads, LongPredicate wanted, Meter meter, IntConsumer done) {
        writes.finishEarlier();
        for (long number = 0; quads.hasNext(); ) {
            List<Quad> batch = new ArrayList<>();
            while (quads.hasNext() && batch.size() < Batch.QUADS) {
                Quad quad = quads.next();
                if (wanted.test(number++)) {
                    batch.add(quad);
                }
            }
            Multiset<Mention> counts = mentions(batch);
            writes.ask(References.NOTE, notes(counts.elementSet(), counts), meter, (tally, index) -> {});
            done.accept(batch.size());
        }
    }

    /** Reads the whole knowledge base, to count what is left of the quads' terms. */
    @Override
    public void withdraw(Iterator<Quad> quads, Predicate<Node> stays, Meter meter) {
        writes.finishEarlier();
        Set<Mention> touched = new LinkedHashSet<>();
        inBatches(quads, batch -> touched.addAll(mentions(batch).elementSet()));
        if (touched.isEmpty()) {
            return;
        }
        Multiset<Mention> left = HashMultiset.create();
        base.read(held -> inBatches(held, batch -> left.addAll(Multisets.filter(mentions(batch), touched::contains))));
        writes.ask(References.REVISE, notes(touched, left), meter, (nothing, index) -> {});
    }

    @Override
    public void withdrawAll(Iterator<Quad> quads, Meter meter, IntConsumer done) {
        writes.finishEarlier();
        inBatches(quads, batch -> {
            var notes = notes(mentions(batch).elementSet(), HashMultiset.create());
            writes.ask(References.REVISE, notes, meter, (nothing, index) -> {});
            done.accept(batch.size());
        });
    }

    private static void inBatches(Iterator<Quad> quads, Consumer<List<Quad>> work) {
        Iterators.partition(quads, Batch.QUADS).forEachRemaining(work);
    }

    private Multiset<Mention> mentions(List<Quad> quads) {
        Multiset<Node> entities = LinkedHashMultiset.create();
        Multiset<Node> predicates = LinkedHashMultiset.create();
        int named = 0;
        for (Quad quad : quads) {
            entities.add(quad.getSubject());
            predicates.add(quad.getPredicate());
            entities.add(quad.getObject(), quad.getObject().isLiteral() ? 0 : 1);
            named += quad.isDefaultGraph() ? 0 : 1;
        }
        Multiset<Mention> mentions = LinkedHashMultiset.create();
        entities.forEachEntry((term, count) -> mentions.add(new Mention(placement.key(term), Role.SUBJECT), count));
        predicates.forEachEntry((term, count) -> mentions.add(new Mention(placement.key(term), Role.PREDICATE), count));
        Keys.DOMAINS.forEach(copy -> mentions.add(new Mention(copy, Role.SUBJECT), quads.size()));
        for (Id copy : Keys.GRAPHS) {
            mentions.add(new Mention(copy, Role.SUBJECT), named);
        }
        return mentions;
    }

    private List<Question<Note>> notes(Set<Mention> mentions, Multiset<Mention> counts) {
        return mentions.stream()
                .map(one -> Question.about(one.key, new Note(one.role, name, counts.count(one), writes.publisher())))
                .toList();
    }
}
