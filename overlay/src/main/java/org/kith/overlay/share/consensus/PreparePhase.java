package org.kith.overlay.share.consensus;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Futures;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.RegionMap;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.CopyVersion;
import org.kith.overlay.share.protocol.ShareMessages.Promise;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.RegionState;
import org.kith.overlay.share.protocol.ShareMessages.Stamp;

/**
 * Phase 1 of Paxos for a region. It asks the new configuration, and then the acceptors of each later epoch that their
 * replies name. With {@link Ballot#NONE} it only reads their state. It ends as soon as all the keys can be taken over,
 * or when all have answered.
 */
final class PreparePhase {
    /** @param batches from the copy's stamp, if it has one */
    record Holder(Peer peer, CopyVersion copy, OptionalLong batches) {}

    /** What is known of a key: its latest epoch, and the newest copy. */
    record Finding(@Nullable Epoch epoch, @Nullable Holder holder) {
        Finding with(Epoch other) {
            return new Finding(Epoch.later(epoch, other), holder);
        }

        /** A copy that has missed no acknowledged write, provided that the epoch is indeed the latest. */
        @Nullable
        Holder source() {
            return holder == null || epoch == null || epoch.ballot().isAbove(holder.copy.ballot()) ? null : holder;
        }
    }

    private final CompletableFuture<PreparePhase> result = new CompletableFuture<>();
    private final ShareCalls calls;
    private final RegionBallot keys;
    private final Configuration configuration;
    private final Set<Id> asked = new HashSet<>();
    private final Set<Id> awaited = new HashSet<>();
    private final Map<Id, Peer> present = new LinkedHashMap<>();
    private final Map<Id, Promise> promises = new HashMap<>();
    private final Map<Long, Long> leaseEnds = new HashMap<>();
    private RegionMap<Finding> findings;
    private Ballot highest = Ballot.NONE;
    private long forgottenUntil;

    private PreparePhase(ShareCalls calls, RegionBallot keys, Configuration configuration) {
        this.calls = calls;
        this.keys = keys;
        this.configuration = configuration;
        findings = RegionMap.of(keys.region(), new Finding(null, null));
        forgottenUntil = calls.now();
    }

    /** Never fails. The hints are epochs to start from, which the new configuration may not know. */
    static CompletableFuture<PreparePhase> run(
            ShareCalls calls, RegionBallot keys, Configuration configuration, List<Proposal> hints) {
        PreparePhase prepared = new PreparePhase(calls, keys, configuration);
        for (Proposal hint : hints) {
            prepared.findings = prepared.findings.with(hint.region(), finding -> finding.with(hint.epoch()));
        }
        prepared.askOn();
        return prepared.result;
    }

    private void askOn() {
        List<Peer> next = Stream.concat(
                        Stream.of(configuration),
                        epochs().stream().flatMap(known -> known.epoch().configurations().stream()))
                .flatMap(acceptors -> acceptors.members().stream())
                .filter(peer -> asked.add(peer.id()))
                .map(calls::current)
                .toList();
        next.forEach(peer -> awaited.add(peer.id()));
        for (Peer peer : next) {
            Futures.then(calls.call(peer, ShareMessages.PROMISE, keys), promise -> heard(peer, promise), failure -> {
                awaited.remove(peer.id());
                endIfDone();
            });
        }
        endIfDone();
    }

    private void heard(Peer peer, Promise promise) {
        if (result.isDone()) {
            return;
        }
        awaited.remove(peer.id());
        present.put(peer.id(), peer);
        promises.put(peer.id(), promise);
        long now = calls.now();
        forgottenUntil = Math.max(forgottenUntil, now + promise.forgottenNanos());
        promise.leases().forEach(lease -> leaseEnds.merge(lease.node(), now + lease.nanos(), Math::max));
        for (RegionState regionState : promise.regionStates()) {
            Epoch epoch = regionState.state().epoch();
            CopyVersion copy = regionState.state().copy();
            highest = highest.max(regionState.state().promised());
            findings = findings.with(regionState.region(), finding -> {
                Finding known = epoch == null ? finding : finding.with(epoch);
                return copy == null
                        ? known
                        : new Finding(known.epoch, better(known.holder, holder(peer, copy, promise)));
            });
        }
        askOn();
    }

    private static Holder holder(Peer peer, CopyVersion copy, Promise promise) {
        return new Holder(
                peer,
                copy,
                promise.stamps().stream()
                        .filter(stamp -> stamp.version().equals(copy.ballot()))
                        .mapToLong(Stamp::batches)
                        .findAny());
    }

    /**
     * The later copy, and of equal ones this node's own. Any current copy has all acknowledged writes, but the one with
     * more batches still has them if the other's disk has lost the end of its log.
     */
    private Holder better(@Nullable Holder known, Holder other) {
        int order = known == null ? 1 : other.copy.ballot().compareTo(known.copy.ballot());
        if (known != null && order == 0 && known.batches.isPresent() && other.batches.isPresent()) {
            order = Long.compare(other.batches.getAsLong(), known.batches.getAsLong());
        }
        return known == null || order > 0 || (order == 0 && other.peer.equals(configuration.owner())) ? other : known;
    }

    /** A silent former owner may have a lease to wait out, so it is worth waiting for its answer instead. */
    private void endIfDone() {
        boolean enough = configuration.members().stream().noneMatch(peer -> awaited.contains(peer.id()))
                && findings.regions().keySet().stream()
                        .allMatch(finding -> finding.source() != null
                                && hasQuorum(finding)
                                && (leaseLeft(finding) <= 0 || !awaited.contains(formerOwner(finding))));
        if (enough || awaited.isEmpty()) {
            result.complete(this);
        }
    }

    boolean hasQuorum(Finding finding) {
        Epoch epoch = finding.epoch;
        return epoch != null
                && epoch.configurations().stream().allMatch(acceptors -> acceptors.hasQuorum(present.keySet()));
    }

    private static Id formerOwner(Finding finding) {
        return requireNonNull(finding.epoch).configuration().owner().id();
    }

    private long leaseLeft(Finding finding) {
        if (finding.epoch == null || present.containsKey(formerOwner(finding))) {
            return 0;
        }
        return Math.max(
                        forgottenUntil,
                        leaseEnds.getOrDefault(finding.epoch.ballot().node(), forgottenUntil))
                - calls.now();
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

    /** Those of the keys for which the stamps show that a node's copy equals the source's. */
    Region equalTo(Holder source, Peer other, Region some) {
        Ballot version = source.copy.ballot();
        Promise to = promises.get(other.id());
        if (to == null
                || source.batches.isEmpty()
                || !to.stamps().contains(new Stamp(version, source.batches.getAsLong()))) {
            return Region.NONE;
        }
        Region equal = Region.NONE;
        for (RegionState held : to.regionStates()) {
            CopyVersion copy = held.state().copy();
            if (copy != null && copy.ballot().equals(version)) {
                equal = equal.plus(held.region().within(some));
            }
        }
        return equal;
    }

    /** Whether nobody else can be in charge of the keys, though none of their records may be left. */
    boolean isFree(Finding finding, Presumption presumption) {
        return hasQuorum(finding) || presumption != Presumption.NONE;
    }

    RegionMap<Finding> findings() {
        return findings;
    }

    List<Proposal> epochs() {
        List<Proposal> epochs = new ArrayList<>();
        findings.regions().forEach((finding, region) -> {
            if (finding.epoch != null) {
                epochs.add(new Proposal(region, finding.epoch));
            }
        });
        return epochs;
    }

    Ballot highest() {
        return highest;
    }

    Map<Id, Peer> present() {
        return present;
    }
}
