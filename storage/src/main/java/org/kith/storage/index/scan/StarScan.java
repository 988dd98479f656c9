package org.kith.storage.index.scan;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.node.Answers.Answer;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References.Use;
import org.kith.storage.index.layout.Stars;
import org.kith.storage.index.layout.Stars.Outcome;
import org.kith.storage.index.layout.Stars.Reply;
import org.kith.storage.sparql.source.Star;
import org.kith.storage.term.Terms;

/**
 * The asker's side of a {@link Star}. An owner's word is taken only for a subject whose references show that it lies in
 * one bucket of one domain. Where the star's predicates leave few domains, their owners are asked while the references
 * are read.
 */
final class StarScan {
    private static final int MOST_GUESSED_DOMAINS = 2;

    private record Place(Node subject, Domain domain) {}

    private final IndexRequests requests;
    private final Star star;
    private final Trace.Entry step;
    private final ByteString shape;
    private final Map<Node, List<Triple>> found = new HashMap<>();
    private final Set<Node> failed = new HashSet<>();

    /** The graph may be {@link Node#ANY}. */
    StarScan(IndexRequests requests, Node graph, Star star, Trace.Entry step) {
        this.requests = requests;
        this.star = star;
        this.step = step;
        List<Stars.Arm> arms = star.arms().stream()
                .map(arm -> new Stars.Arm(
                        bytes(arm.predicate()),
                        bytes(arm.object()),
                        arm.pushed().isEmpty() ? null : arm.pushed(),
                        arm.required()))
                .toList();
        shape = ByteString.copyFrom(Stars.SHAPE.encode(new Stars.Shape(bytes(graph), arms)));
    }

    private static ByteString bytes(Node term) {
        return term.isConcrete() ? Terms.toByteString(term) : ByteString.EMPTY;
    }

    Star.Matches matches() {
        return new Star.Matches(found, failed);
    }

    /**
     * @param domains those that use the terms of all required arms
     * @param places where a subject has entries, once its references have been read
     */
    void read(List<Node> subjects, List<Domain> domains, Function<Node, List<Use>> places) {
        List<Node> unread =
                subjects.stream().filter(subject -> !requests.hasRead(subject)).toList();
        List<Place> guesses = new ArrayList<>();
        if (domains.size() <= MOST_GUESSED_DOMAINS) {
            unread.forEach(subject -> domains.forEach(domain -> guesses.add(new Place(subject, domain))));
        }
        Map<Place, Reply> replies = new HashMap<>();
        var guessed = requests.readReferencesAndAsk(unread, Stars.MATCH, questions(guesses), step);
        guessed.list().forEach(answer -> replies.put(guesses.get(answer.index()), answer.content()));

        Set<Place> asked = new HashSet<>(guesses);
        List<Place> open = new ArrayList<>();
        for (Node subject : subjects) {
            List<Use> uses = places.apply(subject);
            if (uses.size() > 1 || (uses.size() == 1 && uses.get(0).buckets() > 1)) {
                continue;
            }
            Place place = uses.isEmpty() ? null : new Place(subject, uses.get(0).domain());
            Reply reply = replies.get(place);
            if (place == null || !domains.contains(place.domain)) {
                failed.add(subject);
            } else if (reply != null) {
                take(place, reply, open);
            } else if (asked.contains(place)) {
                // Only now does it matter that this guess went unanswered.
                requests.lack(guessed.failures());
                failed.add(subject);
            } else {
                open.add(place);
            }
        }
        while (!open.isEmpty()) {
            List<Place> round = List.copyOf(open);
            open.clear();
            Set<Place> silent = new HashSet<>(round);
            for (Answer<Reply> answer : requests.ask(Stars.MATCH, questions(round), step)) {
                silent.remove(round.get(answer.index()));
                take(round.get(answer.index()), answer.content(), open);
            }
            // The answer has a gap for these already, and asking pattern by pattern would only wait again.
            silent.forEach(place -> failed.add(place.subject));
        }
    }

    private List<Question<Stars.Ask>> questions(List<Place> places) {
        List<Question<Stars.Ask>> questions = new ArrayList<>(places.size());
        for (Place place : places) {
            step.in(place.domain);
            byte[] subject = Terms.encode(place.subject);
            questions.add(Question.about(
                    Keys.bucket(place.domain.hash(), Keys.position(subject), 0),
                    new Stars.Ask(ByteString.copyFrom(subject), shape)));
        }
        return questions;
    }

    private void take(Place place, Reply reply, List<Place> again) {
        if (reply.outcome() == Outcome.LACKS_AN_ARM) {
            failed.add(place.subject);
        } else if (reply.outcome() == Outcome.ASK_AGAIN) {
            again.add(place);
        } else if (reply.outcome() == Outcome.FOUND) {
            List<Triple> triples = new ArrayList<>();
            for (ByteBuffer in = ByteBuffer.wrap(reply.matches().toByteArray()); in.hasRemaining(); ) {
                Star.Arm arm = star.arms().get(in.get());
                Node object = arm.object().isConcrete() ? arm.object() : Terms.decode(in);
                triples.add(Triple.create(place.subject, arm.predicate(), object));
            }
            found.put(place.subject, triples);
            step.found(triples.size());
        }
    }
}
