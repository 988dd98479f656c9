package org.kith.storage.index.write;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Note;
import org.kith.storage.index.layout.Removals;
import org.kith.storage.index.layout.Removals.Remove;
import org.kith.storage.term.Terms;

/** Takes one publisher's lines out of the directories of domains and of graphs. */
public record Directories(PublisherWrites writes, Meter meter) {
    /** Drops those of the domains in which no node keeps an entry of the publisher. */
    void dropEmpty(List<Domain> domains) {
        Remove nothing = Remove.nothing(Role.SUBJECT, writes.publisher());
        Set<Domain> empty = new LinkedHashSet<>(domains);
        writes.ask(
                Removals.REMOVE,
                domains.stream()
                        .map(domain -> new Question<>(Span.whole(domain.hash()), nothing))
                        .toList(),
                meter,
                (answer, number) -> {
                    if (answer.left()) {
                        empty.remove(domains.get(number));
                    }
                });
        drop(
                Keys.DOMAINS,
                empty.stream()
                        .map(domain -> ByteString.copyFromUtf8(domain.iri()))
                        .toList());
    }

    public void dropGraphs(Set<Node> graphs) {
        drop(
                Keys.GRAPHS,
                graphs.stream().map(graph -> Terms.toByteString(graph)).toList());
    }

    /** Reads every copy, since a write that was cut short may have reached only some. */
    public void dropAll() {
        var own = new References.Publisher(writes.publisher());
        for (List<Id> copies : List.of(Keys.DOMAINS, Keys.GRAPHS)) {
            Set<ByteString> names = new LinkedHashSet<>();
            writes.ask(
                    References.OWN,
                    copies.stream().map(copy -> Question.about(copy, own)).toList(),
                    meter,
                    (uses, number) -> uses.list().forEach(use -> names.add(use.name())));
            drop(copies, names);
        }
    }

    private void drop(List<Id> copies, Collection<ByteString> names) {
        List<Question<Note>> notes = new ArrayList<>();
        for (Id copy : copies) {
            names.forEach(name -> notes.add(Question.about(copy, new Note(Role.SUBJECT, name, 0, writes.publisher()))));
        }
        writes.ask(References.REVISE, notes, meter, (answer, number) -> {});
    }
}
