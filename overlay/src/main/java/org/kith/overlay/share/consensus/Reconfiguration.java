package org.kith.overlay.share.consensus;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Futures;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.share.consensus.PreparePhase.Finding;
import org.kith.overlay.share.consensus.PreparePhase.Holder;
import org.kith.overlay.share.protocol.Ballot;
import org.kith.overlay.share.protocol.Configuration;
import org.kith.overlay.share.protocol.Epoch;
import org.kith.overlay.share.protocol.Region;
import org.kith.overlay.share.protocol.ShareCalls;
import org.kith.overlay.share.protocol.ShareMessages;
import org.kith.overlay.share.protocol.ShareMessages.CopyMark;
import org.kith.overlay.share.protocol.ShareMessages.Loss;
import org.kith.overlay.share.protocol.ShareMessages.Patch;
import org.kith.overlay.share.protocol.ShareMessages.Patches;
import org.kith.overlay.share.protocol.ShareMessages.Proposal;
import org.kith.overlay.share.protocol.ShareMessages.Proposals;
import org.kith.overlay.share.protocol.ShareMessages.RegionBallot;
import org.kith.overlay.share.protocol.ShareMessages.Summary;
import org.kith.overlay.share.protocol.ShareMessages.Vote;

/**
 * One attempt to start an epoch: fence off the last one, make every new replica equal to a current copy, wait out the
 * old lease, and have the old and the new acceptors accept. It may fail or be cut short at any point, and the next
 * attempt can still succeed.
 */
final class Reconfiguration {
    private final ShareCalls calls;
    private final RegionBallot keys;
    private final Configuration configuration;
    private final List<Peer> replicas;
    private final TakeoverPolicy policy;
    private final Set<Long> restored;
    private final List<Loss> losses = new ArrayList<>();

    /** Data losses whose names are in {@code restored} have been made good, and are not carried into this epoch. */
    Reconfiguration(
            ShareCalls calls,
            RegionBallot keys,
            Configuration configuration,
            int replicas,
            TakeoverPolicy policy,
            Set<Long> restored) {
        this.calls = calls;
        this.keys = keys;
        this.configuration = configuration;
        this.replicas = configuration.first(replicas);
        this.policy = policy;
        this.restored = restored;
    }

    RegionBallot keys() {
        return keys;
    }

    Configuration configuration() {
        return configuration;
    }

    List<Peer> replicas() {
        return replicas;
    }

    /** The keys that are still waiting to be restored. */
    List<Loss> losses() {
        return losses;
    }

    /** Runs {@code retire} before anyone can know of the new epoch, to end this node's reads under the old one. */
    CompletableFuture<?> run(List<Proposal> hints, Runnable retire) {
        return PreparePhase.run(calls, keys, configuration, hints).thenCompose(prepared -> {
            if (prepared.highest().isAbove(keys.ballot())) {
                throw new KithException("another node claims the same keys");
            }
            if (policy.trouble(prepared) != null
                    || configuration.count(prepared.present().keySet())
                            < configuration.members().size()) {
                throw new KithException("an acceptor has fallen silent");
            }
            return copy(prepared)
                    .thenCompose(copied -> calls.after(prepared.leaseLeft()))
                    .thenCompose(expired -> {
                        retire.run();
                        return markCopy(List.of(configuration.owner()), true);
                    })
                    .thenCompose(marked -> propose(prepared));
        });
    }

    private CompletableFuture<?> copy(PreparePhase prepared) {
        Map<Peer, Region> sources = new LinkedHashMap<>();
        Map<Peer, Region> toCompare = new LinkedHashMap<>();
        List<Peer> others = replicas.subList(1, replicas.size());
        others.forEach(other -> toCompare.put(other, keys.region()));
        Region afresh = Region.NONE;
        for (Map.Entry<Finding, Region> part : prepared.findings().regions().entrySet()) {
            Holder source = prepared.source(part.getKey(), policy.presumption());
            Ballot loss = source == null ? keys.ballot() : source.copy().loss();
            if (loss != null && !restored.contains(loss.name())) {
                losses.add(new Loss(part.getValue(), loss));
            }
            if (source == null) {
                afresh = afresh.plus(part.getValue());
                continue;
            }
            toCompare.replaceAll((other, region) -> region.minus(prepared.equalTo(source, other, part.getValue())));
            if (!source.peer().equals(configuration.owner())) {
                sources.merge(source.peer(), part.getValue(), Region::plus);
            }
        }
        Patches nothing = new Patches(
                new RegionBallot(afresh, keys.ballot()),
                List.of(new Patch(ByteString.EMPTY, ByteString.EMPTY, List.of())),
                ByteString.EMPTY,
                List.of());
        CompletableFuture<?> gathered = losses.isEmpty() ? completedFuture(true) : markCopy(replicas, false);
        if (!afresh.isEmpty()) {
            gathered = gathered.thenCompose(done -> calls.call(configuration.owner(), ShareMessages.PATCH, nothing));
        }
        for (Map.Entry<Peer, Region> source : sources.entrySet()) {
            RegionBallot part = new RegionBallot(source.getValue(), keys.ballot());
            gathered = gathered.thenCompose(
                    done -> repair(source.getKey(), configuration.owner(), part, ByteString.EMPTY));
        }
        // With nothing to compare, a repair still carries the fencing tokens.
        return gathered.thenCompose(done -> Futures.all(toCompare.entrySet().stream()
                        .map(other -> repair(
                                configuration.owner(),
                                other.getKey(),
                                new RegionBallot(other.getValue(), keys.ballot()),
                                ByteString.EMPTY))
                        .toList()))
                .thenCompose(done -> markCopy(others, true));
    }

    /** Makes one node's copy equal to another's, a batch at a time. */
    private CompletableFuture<Boolean> repair(Peer from, Peer to, RegionBallot part, ByteString after) {
        return calls.call(to, ShareMessages.SUMMARISE, new Summary(part, after, List.of()))
                .thenCompose(summary -> calls.call(from, ShareMessages.COMPARE, summary))
                .thenCompose(
                        patches -> patches.list().isEmpty() && patches.tokens().isEmpty()
                                ? completedFuture(patches.reached())
                                : calls.call(to, ShareMessages.PATCH, patches).thenApply(patched -> patches.reached()))
                .thenCompose(reached -> reached.isEmpty() ? completedFuture(true) : repair(from, to, part, reached));
    }

    private CompletableFuture<?> markCopy(List<Peer> holders, boolean finished) {
        return Futures.all(holders.stream()
                .map(holder ->
                        calls.call(holder, ShareMessages.MARK_COPY, new CopyMark(keys, List.copyOf(losses), finished)))
                .toList());
    }

    /**
     * Phase 2. All who promised must accept, which is a quorum of the old and of the new configuration. An old acceptor
     * is told only of the keys that it served.
     */
    private CompletableFuture<?> propose(PreparePhase prepared) {
        ListMultimap<Id, Proposal> joint = ArrayListMultimap.create();
        Map<Id, Peer> acceptors = new LinkedHashMap<>(prepared.present());
        prepared.findings().regions().forEach((finding, region) -> {
            Epoch last = finding.epoch();
            List<Configuration> former =
                    last != null && prepared.hasQuorum(finding) ? last.configurations() : List.of(configuration);
            Proposal proposal = new Proposal(region, new Epoch(keys.ballot(), configuration, former));
            Set<Peer> told = new LinkedHashSet<>(configuration.members());
            if (last != null) {
                last.configurations()
                        .forEach(some -> some.members().forEach(member -> told.add(calls.current(member))));
            }
            for (Peer member : told) {
                acceptors.putIfAbsent(member.id(), member);
                joint.put(member.id(), proposal);
            }
        });
        List<CompletableFuture<Vote>> votes = prepared.present().values().stream()
                .filter(peer -> joint.containsKey(peer.id()))
                .map(peer -> calls.call(peer, ShareMessages.ACCEPT, new Proposals(List.copyOf(joint.get(peer.id())))))
                .toList();
        return Futures.all(votes).thenAccept(cast -> {
            if (!cast.stream().allMatch(Vote::given)) {
                throw new KithException("another node claims the same keys");
            }
            var inForce = new Proposals(
                    List.of(new Proposal(keys.region(), new Epoch(keys.ballot(), configuration, List.of()))));
            for (Peer acceptor : acceptors.values()) {
                // An acceptor that misses this learns it through its housekeeping.
                var unused = calls.call(acceptor, ShareMessages.ACCEPT, inForce);
            }
        });
    }
}
