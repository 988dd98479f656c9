package org.kith.storage.index.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.jena.sparql.core.Quad;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Entries.Put;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Note;
import org.kith.storage.index.layout.References.Tally;
import org.kith.storage.index.write.EntryEncoder.Term;

/** Some quads on their way into the index: first their references, and then their entries. */
public final class Batch {
    /** For withdrawals and mentions. Those of a load follow {@link BatchSize}. */
    public static final int QUADS = 4096;

    static final int BYTES = 2 << 20;

    /** The entries of one term in one role and domain and, where keys are pairs, with one predicate. */
    private record Group(Term term, Role role, Domain domain, long pair) {}

    private final long publisher;
    private final ByteString mark;
    private final EntryEncoder encoder;
    private final Map<Group, List<ByteString>> rests = new LinkedHashMap<>();
    private final Multiset<ByteString> domains = LinkedHashMultiset.create();
    private final Multiset<ByteString> graphs = LinkedHashMultiset.create();
    private int size;
    private long bytes;

    public Batch(long publisher, ByteString mark, Placement placement) {
        this.mark = mark;
        this.publisher = publisher;
        encoder = new EntryEncoder(placement);
    }

    public boolean isFull(int quads) {
        return size >= quads || bytes >= (long) quads * BYTES / QUADS;
    }

    public void add(Quad quad, Domain domain) {
        Term[] four = encoder.terms(quad);
        for (Role role : Role.ALL) {
            ByteString rest = EntryEncoder.rest(four, role);
            rests.computeIfAbsent(
                            new Group(four[role.term(0)], role, domain, encoder.pair(four, role)),
                            group -> new ArrayList<>())
                    .add(rest);
            bytes += rest.size();
        }
        domains.add(ByteString.copyFromUtf8(domain.iri()));
        if (!quad.getGraph().equals(Quad.defaultGraphIRI)) {
            graphs.add(four[3].bytes());
        }
        size++;
    }

    /** Gives the number of quads, once every one of them can be found from any node. */
    public CompletableFuture<Integer> send(OverlayNode node, Meter meter) {
        List<Group> groups = List.copyOf(rests.keySet());
        List<Question<Note>> notes = new ArrayList<>();
        rests.forEach((group, entries) -> notes.add(Question.about(
                group.term.home(),
                new Note(group.role, References.name(group.domain, group.pair), entries.size(), publisher))));
        list(domains, Keys.DOMAINS, notes);
        list(graphs, Keys.GRAPHS, notes);
        return node.ask(References.NOTE, notes, meter)
                .thenCompose(tallies -> {
                    List<Question<Put>> puts = new ArrayList<>();
                    for (Answers.Answer<Tally> tally : tallies.orThrow()) {
                        if (tally.index() < groups.size()) {
                            split(groups.get(tally.index()), tally.content().buckets(), puts);
                        }
                    }
                    return node.ask(Entries.PUT, puts, meter);
                })
                .thenApply(Answers::orThrow)
                .thenApply(stored -> size);
    }

    private void list(Multiset<ByteString> names, List<Id> directory, List<Question<Note>> notes) {
        for (Id copy : directory) {
            names.forEachEntry(
                    (name, count) -> notes.add(Question.about(copy, new Note(Role.SUBJECT, name, count, publisher))));
        }
    }

    private void split(Group group, int buckets, List<Question<Put>> puts) {
        List<ByteString> entries = requireNonNull(rests.get(group));
        Map<Integer, List<ByteString>> byBucket = buckets == 1
                ? Map.of(0, entries)
                : entries.stream().collect(Collectors.groupingBy(rest -> Keys.bucketOf(rest.toByteArray(), buckets)));
        long domain = group.domain.hash();
        byBucket.forEach((bucket, some) -> puts.add(Question.about(
                Keys.bucket(domain, group.term.home().position() + group.pair, bucket),
                new Put(group.role, group.term.bytes(), some, publisher, mark))));
    }
}
