package org.kith.overlay.share;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Line;
import org.kith.overlay.share.Messages.Proposal;
import org.kith.overlay.share.Messages.Sighting;

/**
 * Looks for the terms of keys that a node's neighbours know too little of, as when a domain has appeared or died. It
 * asks whole domains, from its own outward, and stops at the first that has news.
 */
final class Search {
    private final Links links;
    private final Keys keys;
    private final Canvass canvass;
    private final Set<Long> visited = new HashSet<>();
    private final List<Proposal> news = new ArrayList<>();
    private final Map<Id, Peer> silent = new HashMap<>();
    private boolean someoneMoved;

    private Search(Links links, Region region, Canvass canvass) {
        this.links = links;
        this.canvass = canvass;
        keys = new Keys(region, Ballot.NONE);
        canvass.terms().stream()
                .flatMap(known -> known.term().councils().stream())
                .flatMap(council -> council.members().stream())
                .filter(member -> !canvass.present().containsKey(member.id()))
                .forEach(member -> silent.put(member.id(), links.current(member)));
    }

    /** Gives hints for another canvass; none if that would find nothing more. */
    static CompletableFuture<List<Proposal>> run(Links links, Region region, Canvass canvass) {
        LeafSet own = links.node().routes().leafSet();
        return new Search(links, region, canvass)
                .visit(Stream.of(own.self().domain(), own.adjacentDomain(false), own.adjacentDomain(true)));
    }

    private CompletableFuture<List<Proposal>> visit(Stream<Long> domains) {
        List<Question<Keys>> questions = domains.filter(visited::add)
                .map(domain -> new Question<>(Span.whole(domain), keys))
                .toList();
        if (questions.isEmpty()) {
            return completedFuture(List.of());
        }
        return links.node().ask(Messages.SEARCH, questions, new Meter()).thenCompose(answers -> {
            answers.list().forEach(answer -> note(answer.owner(), answer.content()));
            if (news.isEmpty() && !someoneMoved) {
                return visit(answers.list().stream()
                        .flatMap(answer -> Stream.of(
                                answer.content().before(), answer.content().after())));
            }

            news.addAll(canvass.terms());
            return completedFuture(news);
        });
    }

    private void note(Peer peer, Sighting sighting) {
        someoneMoved |= !silent.getOrDefault(peer.id(), peer).equals(peer);
        if (!sighting.lines().isEmpty() || silent.containsKey(peer.id())) {
            links.sighted(peer);
        }
        for (Line line : sighting.lines()) {
            Term term = line.slot().term();
            if (term != null
                    && canvass.findings()
                            .any(line.region(), finding -> !finding.with(term).equals(finding))) {
                news.add(new Proposal(line.region(), term));
            }
        }
    }
}
