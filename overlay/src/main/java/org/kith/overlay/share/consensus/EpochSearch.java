package org.kith.overlay.share.consensus;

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
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.share.protocol.ShareMessages.SearchReply;

/**
 * Looks for the latest epoch of keys that a node's neighbours know too little of, as when a domain has appeared or
 * died. It asks whole domains, from its own outward, and stops at the first that knows more.
 */
final class EpochSearch {
    private final ShareCalls calls;
    private final RegionBallot keys;
    private final PreparePhase prepared;
    private final Set<Long> visited = new HashSet<>();
    private final List<Proposal> news = new ArrayList<>();
    private final Map<Id, Peer> silent = new HashMap<>();
    private boolean someoneMoved;

    private EpochSearch(ShareCalls calls, Region region, PreparePhase prepared) {
        this.calls = calls;
        this.prepared = prepared;
        keys = new RegionBallot(region, Ballot.NONE);
        prepared.epochs().stream()
                .flatMap(known -> known.epoch().configurations().stream())
                .flatMap(configuration -> configuration.members().stream())
                .filter(member -> !prepared.present().containsKey(member.id()))
                .forEach(member -> silent.put(member.id(), calls.current(member)));
    }

    /** Gives epochs from which to run the prepare phase again; none if that would find nothing more. */
    static CompletableFuture<List<Proposal>> run(ShareCalls calls, Region region, PreparePhase prepared) {
        LeafSet own = calls.node().routes().leafSet();
        return new EpochSearch(calls, region, prepared)
                .visit(Stream.of(own.self().domain(), own.adjacentDomain(false), own.adjacentDomain(true)));
    }

    private CompletableFuture<List<Proposal>> visit(Stream<Long> domains) {
        List<Question<RegionBallot>> questions = domains.filter(visited::add)
                .map(domain -> new Question<>(Span.whole(domain), keys))
                .toList();
        if (questions.isEmpty()) {
            return completedFuture(List.of());
        }
        return calls.node().ask(ShareMessages.SEARCH, questions, new Meter()).thenCompose(answers -> {
            answers.list().forEach(answer -> note(answer.owner(), answer.content()));
            if (news.isEmpty() && !someoneMoved) {
                return visit(answers.list().stream()
                        .flatMap(answer -> Stream.of(
                                answer.content().before(), answer.content().after())));
            }

            news.addAll(prepared.epochs());
            return completedFuture(news);
        });
    }

    private void note(Peer peer, SearchReply reply) {
        someoneMoved |= !silent.getOrDefault(peer.id(), peer).equals(peer);
        if (!reply.regionStates().isEmpty() || silent.containsKey(peer.id())) {
            calls.located(peer);
        }
        for (RegionState regionState : reply.regionStates()) {
            Epoch epoch = regionState.state().epoch();
            if (epoch != null
                    && prepared.findings()
                            .any(
                                    regionState.region(),
                                    finding -> !finding.with(epoch).equals(finding))) {
                news.add(new Proposal(regionState.region(), epoch));
            }
        }
    }
}
