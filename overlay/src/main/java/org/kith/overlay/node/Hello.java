package org.kith.overlay.node;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Shorts;
import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.HashCommon;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import org.kith.overlay.ring.Arc;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.LeafSet;
import org.kith.overlay.ring.Peer;

/**
 * A greeting. It carries hashes of the peers that the sender knows, which the reply omits.
 *
 * @param known two bytes of hash for each peer that it has, or has found silent
 * @param salt changes with each greeting, so that a peer whom one collision hides is named the next time
 */
record Hello(Arc positions, Arc domains, ByteString known, int salt) {
    static Hello of(LeafSet leafSet, Collection<Peer> silent, int greeting) {
        int salt = greeting & Byte.MAX_VALUE;
        ByteBuffer known = ByteBuffer.allocate(Short.BYTES * (leafSet.peers().size() + silent.size()));
        Iterables.concat(leafSet.peers(), silent).forEach(peer -> known.putShort(hash(peer, salt)));
        return new Hello(
                leafSet.positionsInReach(), leafSet.domainsInReach(), ByteString.copyFrom(known.array()), salt);
    }

    List<Peer> news(Id greeter, List<Peer> peers) {
        return peers.stream()
                .filter(peer -> !peer.id().equals(greeter) && isInReach(greeter, peer.id()) && !isKnown(peer))
                .toList();
    }

    private boolean isInReach(Id greeter, Id id) {
        return id.domain() == greeter.domain() ? positions.contains(id.position()) : domains.contains(id.domain());
    }

    private boolean isKnown(Peer peer) {
        short hash = hash(peer, salt);
        for (int i = 0; i + 1 < known.size(); i += Short.BYTES) {
            if (Shorts.fromBytes(known.byteAt(i), known.byteAt(i + 1)) == hash) {
                return true;
            }
        }
        return false;
    }

    private static short hash(Peer peer, int salt) {
        return (short) HashCommon.murmurHash3(
                peer.id().position() + ((long) peer.address().hashCode() << 7) + salt);
    }
}
