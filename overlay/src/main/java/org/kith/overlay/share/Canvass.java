package org.kith.overlay.share;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Line;
import org.kith.overlay.share.Messages.Proposal;
import org.kith.overlay.share.Messages.Report;
import org.kith.overlay.share.Messages.Stamp;

/**
 * Asks for reports on a region: first a node's own council, and then the witnesses of each later term that turns up.
 * With a ballot they also promise. It ends as soon as all the keys can be taken over, or when all have answered.
 */
final class Canvass {
    record Holder(Peer peer, Stamp copy) {}

    /** What is known of a key: its latest term, and the best copy. */
    record Finding(@Nullable Term term, @Nullable Holder holder) {
        Finding with(Term other) {
            return new Finding(Term.later(term, other), holder);
        }

        /** A copy that has missed no acknowledged write, if the term is indeed the latest. */
        @Nullable
        Holder source() {
            return holder == null || term == null || term.ballot().isAbove(holder.copy.ballot()) ? null : holder;
        }
    }

    private final CompletableFuture<Canvass> result = new CompletableFuture<>();
    private final Links links;
    private final Keys keys;
    private final Council council;
    private final Set<Id> asked = new HashSet<>();
    private final Set<Id> awaited = new HashSet<>();
    private final Map<Id, Peer> present = new LinkedHashMap<>();
    private final Map<Long, Long> leaseEnds = new HashMap<>();
    private Atlas<Finding> findings;
    private Ballot highest = Ballot.NONE;
    private long forgottenUntil;

    private Canvass(Links links, Keys keys, Council council) {
        this.links = links;
        this.keys = keys;
        this.council = council;
        findings = Atlas.of(keys.region(), new Finding(null, null));
        forgottenUntil = links.now();
    }

    /** Never fails. The hints are terms to start from, which the council may not know. */
    static CompletableFuture<Canvass> run(Links links, Keys keys, Council council, List<Proposal> hints) {
        Canvass canvass = new Canvass(links, keys, council);
        for (Proposal hint : hints) {
            canvass.findings = canvass.findings.with(hint.region(), finding -> finding.with(hint.term()));
        }
        canvass.askOn();
        return canvass.result;
    }

    private void askOn() {
        List<Peer> next = Stream.concat(
                        Stream.of(council), terms().stream().flatMap(known -> known.term().councils().stream()))
                .flatMap(witnesses -> witnesses.members().stream())
                .filter(peer -> asked.add(peer.id()))
                .map(links::current)
                .toList();
        next.forEach(peer -> awaited.add(peer.id()));
        for (Peer peer : next) {
            Futures.then(links.call(peer, Messages.PROMISE, keys), report -> heard(peer, report), failure -> {
                awaited.remove(peer.id());
                endIfDone();
            });
        }
        endIfDone();
    }

    private void heard(Peer peer, Report report) {
        if (result.isDone()) {
            return;
        }
        awaited.remove(peer.id());
        present.put(peer.id(), peer);
        long now = links.now();
        forgottenUntil = Math.max(forgottenUntil, now + report.forgottenNanos());
        report.leases().forEach(lease -> leaseEnds.merge(lease.node(), now + lease.nanos(), Math::max));
        for (Line line : report.lines()) {
            Term term = line.slot().term();
            Stamp copy = line.slot().copy();
            highest = highest.max(line.slot().promised());
            findings = findings.with(line.region(), finding -> {
                Finding known = term == null ? finding : finding.with(term);
                return copy == null ? known : new Finding(known.term, better(known.holder, new Holder(peer, copy)));
            });
        }
        askOn();
    }

    /** The later copy, and of equal ones this node's own. */
    private Holder better(@Nullable Holder known, Holder other) {
        int order = known == null ? 1 : other.copy.ballot().compareTo(known.copy.ballot());
        return known == null || order > 0 || (order == 0 && other.peer.equals(council.owner())) ? other : known;
    }

    /** A silent former owner may have a lease to wait out, so it is worth waiting for its answer instead. */
    private void endIfDone() {
        boolean enough = council.members().stream().noneMatch(peer -> awaited.contains(peer.id()))
                && findings.regions().keySet().stream()
                        .allMatch(finding -> finding.source() != null
                                && hasQuorum(finding)
                                && (leaseLeft(finding) <= 0 || !awaited.contains(formerOwner(finding))));
        if (enough || awaited.isEmpty()) {
            result.complete(this);
        }
    }

    boolean hasQuorum(Finding finding) {
        Term term = finding.term;
        return term != null && term.councils().stream().allMatch(witnesses -> witnesses.hasQuorum(present.keySet()));
    }

    private static Id formerOwner(Finding finding) {
        return requireNonNull(finding.term).council().owner().id();
    }

    private long leaseLeft(Finding finding) {
        if (finding.term == null || present.containsKey(formerOwner(finding))) {
            return 0;
        }
        return Math.max(
                        forgottenUntil,
                        leaseEnds.getOrDefault(finding.term.ballot().node(), forgottenUntil))
                - links.now();
    }

    /** For how long a former owner that has not answered may still be answering questions. */
    long leaseLeft() {
        return findings.regions().keySet().stream().mapToLong(this::leaseLeft).reduce(0, Math::max);
    }

    /** The copy to go on from, if the keys can be taken over with their records. */
    @Nullable
    Holder source(Finding finding, Presumption presumption) {
        return hasQuorum(finding) || presumption == Presumption.DEAD_AND_COPIES_CURRENT ? finding.source() : null;
    }

    /** Whether nobody else can be in charge of the keys, though none of their records may be left. */
    boolean isFree(Finding finding, Presumption presumption) {
        return hasQuorum(finding) || presumption != Presumption.NONE;
    }

    Atlas<Finding> findings() {
        return findings;
    }

    List<Proposal> terms() {
        List<Proposal> terms = new ArrayList<>();
        findings.regions().forEach((finding, region) -> {
            if (finding.term != null) {
                terms.add(new Proposal(region, finding.term));
            }
        });
        return terms;
    }

    Ballot highest() {
        return highest;
    }

    Map<Id, Peer> present() {
        return present;
    }
}
