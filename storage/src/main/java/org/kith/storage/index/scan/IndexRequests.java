package org.kith.storage.index.scan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.Cost;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Answers;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.storage.cancel.TimeLimit;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.References;
import org.kith.storage.index.layout.References.Use;

/** One query's requests to the index. It caches the references that it has read, and records why any request failed. */
public final class IndexRequests {

    private final OverlayNode node;
    private final Placement placement;
    private final Meter meter;
    private final Map<Node, List<Use>> references = new HashMap<>();
    private final Map<List<Id>, List<Use>> directories = new HashMap<>();
    private final Set<String> gaps = new LinkedHashSet<>();
    private final KeptLocal keptLocal;

    public IndexRequests(OverlayNode node, Placement placement, Meter meter) {
        this.placement = placement;
        this.node = node;
        this.meter = meter;
        keptLocal = new KeptLocal(node.identity().name());
    }

    KeptLocal keptLocal() {
        return keptLocal;
    }

    List<String> gaps() {
        return List.copyOf(gaps);
    }

    <Q, A> List<Answer<A>> ask(Service<Q, A> service, List<Question<Q>> questions, Trace.Entry step) {
        Answers<A> answers = await(service, questions, step);
        gaps.addAll(answers.failures());
        return answers.list();
    }

    private <Q, A> Answers<A> await(Service<Q, A> service, List<Question<Q>> questions, Trace.Entry step) {
        TimeLimit.check();
        Cost before = meter.cost(0);
        Answers<A> answers = node.await(node.ask(service, questions, meter));
        step.round(before, meter.cost(0));
        return answers;
    }

    /** Reads the references of all the patterns' terms that are new to this query, side by side. */
    void readReferences(List<Triple> patterns, Trace.Entry step) {
        List<Node> unread = new ArrayList<>();
        for (Triple pattern : patterns) {
            for (Role role : Role.ALL) {
                Node term = role.of(pattern);
                if (term.isConcrete() && references.putIfAbsent(term, List.of()) == null) {
                    unread.add(term);
                }
            }
        }
        for (List<Node> terms : Lists.partition(unread, Entries.QUESTIONS_AT_ONCE)) {
            keep(terms, await(References.USES, aboutReferences(terms), step));
        }
    }

    /** Reads some terms' references, and asks other questions in the same round. Their failures make no gap. */
    <Q, A> Answers<A> readReferencesAndAsk(
            List<Node> terms, Service<Q, A> service, List<Question<Q>> questions, Trace.Entry step) {
        if (terms.isEmpty() && questions.isEmpty()) {
            return new Answers<>(List.of(), List.of());
        }
        TimeLimit.check();
        Cost before = meter.cost(0);
        var uses = node.ask(References.USES, aboutReferences(terms), meter);
        Answers<A> answers = node.await(node.ask(service, questions, meter));
        keep(terms, node.await(uses));
        step.round(before, meter.cost(0));
        return answers;
    }

    private List<Question<Service.Nothing>> aboutReferences(List<Node> terms) {
        return terms.stream()
                .map(term -> Question.about(placement.key(term), Service.NOTHING))
                .toList();
    }

    private void keep(List<Node> terms, Answers<References.Uses> answers) {
        lack(answers.failures());
        terms.forEach(term -> references.put(term, List.of()));
        for (Answer<References.Uses> answer : answers.list()) {
            Node term = terms.get(answer.index());
            references.put(term, keptLocal.takeMentions(term, answer.content().list()));
        }
    }

    void lack(List<String> failures) {
        gaps.addAll(failures);
    }

    boolean hasRead(Node term) {
        return references.containsKey(term);
    }

    /** The references of a term that have been read. */
    List<Use> references(Node term) {
        return requireNonNull(references.get(term));
    }

    /** A directory, from the first of its copies that can be had. */
    List<Use> directory(List<Id> copies, Trace.Entry step) {
        return directories.computeIfAbsent(copies, unread -> {
            List<String> failures = new ArrayList<>();
            for (Id copy : copies) {
                var answers = await(References.USES, List.of(Question.about(copy, Service.NOTHING)), step);
                if (answers.failures().isEmpty()) {
                    return keptLocal.takeMentions(
                            copies, answers.list().get(0).content().list());
                }
                failures.addAll(answers.failures());
            }
            gaps.addAll(failures);
            return List.of();
        });
    }
}
