package org.kith.overlay.share;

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
import org.kith.overlay.share.Canvass.Finding;
import org.kith.overlay.share.Canvass.Holder;
import org.kith.overlay.share.Messages.Consent;
import org.kith.overlay.share.Messages.Copy;
import org.kith.overlay.share.Messages.Keys;
import org.kith.overlay.share.Messages.Loss;
import org.kith.overlay.share.Messages.Patch;
import org.kith.overlay.share.Messages.Patches;
import org.kith.overlay.share.Messages.Proposal;
import org.kith.overlay.share.Messages.Proposals;
import org.kith.overlay.share.Messages.Summary;

/**
 * One attempt to start a term: fence off the last, make every replica equal to a current copy, and have the old and
 * the new witnesses accept it. It may fail or be cut short at any point, and leaves the keys fit for the next attempt.
 */
final class Claim {
    private final Links links;
    private final Keys keys;
    private final Council council;
    private final List<Peer> replicas;
    private final Mandate mandate;
    private final Set<Long> restored;
    private final List<Loss> losses = new ArrayList<>();

    /** The restored are losses that have been made good, and are not carried into this term. */
    Claim(Links links, Keys keys, Council council, int replicas, Mandate mandate, Set<Long> restored) {
        this.links = links;
        this.keys = keys;
        this.council = council;
        this.replicas = council.first(replicas);
        this.mandate = mandate;
        this.restored = restored;
    }

    Keys keys() {
        return keys;
    }

    Council council() {
        return council;
    }

    List<Peer> replicas() {
        return replicas;
    }

    /** The keys that are still waiting to be restored. */
    List<Loss> losses() {
        return losses;
    }

    /** Runs {@code retire} before anyone can know of the new term, to end this node's reads under the old one. */
    CompletableFuture<?> run(List<Proposal> hints, Runnable retire) {
        return Canvass.run(links, keys, council, hints).thenCompose(canvass -> {
            if (canvass.highest().isAbove(keys.ballot())) {
                throw new KithException("another node claims the same keys");
            }
            if (mandate.trouble(canvass) != null
                    || council.count(canvass.present().keySet())
                            < council.members().size()) {
                throw new KithException("a witness has fallen silent");
            }
            return copy(canvass)
                    .thenCompose(copied -> links.after(canvass.leaseLeft()))
                    .thenCompose(expired -> {
                        retire.run();
                        return stamp(List.of(council.owner()), true);
                    })
                    .thenCompose(stamped -> propose(canvass));
        });
    }

    private CompletableFuture<?> copy(Canvass canvass) {
        Map<Peer, Region> sources = new LinkedHashMap<>();
        Region afresh = Region.NONE;
        for (Map.Entry<Finding, Region> part : canvass.findings().regions().entrySet()) {
            Holder source = canvass.source(part.getKey(), mandate.presumption());
            Ballot loss = source == null ? keys.ballot() : source.copy().loss();
            if (loss != null && !restored.contains(loss.name())) {
                losses.add(new Loss(part.getValue(), loss));
            }
            if (source == null) {
                afresh = afresh.plus(part.getValue());
            } else if (!source.peer().equals(council.owner())) {
                sources.merge(source.peer(), part.getValue(), Region::plus);
            }
        }
        Patches nothing = new Patches(
                new Keys(afresh, keys.ballot()),
                List.of(new Patch(ByteString.EMPTY, ByteString.EMPTY, List.of())),
                ByteString.EMPTY,
                List.of());
        CompletableFuture<?> gathered = losses.isEmpty() ? completedFuture(true) : stamp(replicas, false);
        if (!afresh.isEmpty()) {
            gathered = gathered.thenCompose(done -> links.call(council.owner(), Messages.MEND, nothing));
        }
        for (Map.Entry<Peer, Region> source : sources.entrySet()) {
            Keys part = new Keys(source.getValue(), keys.ballot());
            gathered = gathered.thenCompose(done -> repair(source.getKey(), council.owner(), part, ByteString.EMPTY));
        }
        List<Peer> others = replicas.subList(1, replicas.size());
        return gathered.thenCompose(done -> Futures.all(others.stream()
                        .map(other -> repair(council.owner(), other, keys, ByteString.EMPTY))
                        .toList()))
                .thenCompose(done -> stamp(others, true));
    }

    /** Makes one node's copy equal to another's, a parcel at a time. */
    private CompletableFuture<Boolean> repair(Peer from, Peer to, Keys part, ByteString after) {
        return links.call(to, Messages.SUMMARISE, new Summary(part, after, List.of()))
                .thenCompose(summary -> links.call(from, Messages.COMPARE, summary))
                .thenCompose(
                        patches -> patches.list().isEmpty() && patches.eras().isEmpty()
                                ? completedFuture(patches.reached())
                                : links.call(to, Messages.MEND, patches).thenApply(mended -> patches.reached()))
                .thenCompose(reached -> reached.isEmpty() ? completedFuture(true) : repair(from, to, part, reached));
    }

    private CompletableFuture<?> stamp(List<Peer> holders, boolean finished) {
        return Futures.all(holders.stream()
                .map(holder -> links.call(holder, Messages.STAMP, new Copy(keys, List.copyOf(losses), finished)))
                .toList());
    }

    /** All who promised must accept, and so a quorum of each council does. Each hears only of the keys that it knew. */
    private CompletableFuture<?> propose(Canvass canvass) {
        ListMultimap<Id, Proposal> joint = ArrayListMultimap.create();
        Map<Id, Peer> witnesses = new LinkedHashMap<>(canvass.present());
        canvass.findings().regions().forEach((finding, region) -> {
            Term last = finding.term();
            List<Council> former = last != null && canvass.hasQuorum(finding) ? last.councils() : List.of(council);
            Proposal proposal = new Proposal(region, new Term(keys.ballot(), council, former));
            Set<Peer> told = new LinkedHashSet<>(council.members());
            if (last != null) {
                last.councils().forEach(some -> some.members().forEach(member -> told.add(links.current(member))));
            }
            for (Peer member : told) {
                witnesses.putIfAbsent(member.id(), member);
                joint.put(member.id(), proposal);
            }
        });
        List<CompletableFuture<Consent>> votes = canvass.present().values().stream()
                .filter(peer -> joint.containsKey(peer.id()))
                .map(peer -> links.call(peer, Messages.ACCEPT, new Proposals(List.copyOf(joint.get(peer.id())))))
                .toList();
        return Futures.all(votes).thenAccept(consents -> {
            if (!consents.stream().allMatch(Consent::given)) {
                throw new KithException("another node claims the same keys");
            }
            var inForce =
                    new Proposals(List.of(new Proposal(keys.region(), new Term(keys.ballot(), council, List.of()))));
            for (Peer witness : witnesses.values()) {
                // One who misses this learns it when it next tidies up.
                var unused = links.call(witness, Messages.ACCEPT, inForce);
            }
        });
    }
}
