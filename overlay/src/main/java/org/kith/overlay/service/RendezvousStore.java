package org.kith.overlay.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.KeySpace;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.service.Advertisement.Kind;
import org.kith.overlay.share.Records;
import org.kith.overlay.transport.Network;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Tag;

/**
 * The services' records at one node: the advertisements of the groups whose rendezvous it is and, under a peer's own
 * id, the notices that the peer renews. Lifetimes travel as durations and are timed by the rendezvous alone, so a
 * publisher's clock does not matter. For the node's worker only.
 */
final class RendezvousStore {
    static final Service<Order, Outcome> SERVICE = Service.of(ServiceId.RENDEZVOUS, Order.class, Outcome.class);

    private static final int POSTED = KeySpace.ADVERTISEMENTS.number();
    private static final int KEPT = KeySpace.OWN_ADVERTISEMENTS.number();
    private static final int PAGE_BYTES = 256 << 10;

    /** Ends a name in an address. No UTF-8 has this byte. */
    private static final byte[] END = {(byte) 0xff};

    private static final Codec<Posted> POSTED_FORM = Codec.of(Posted.class);
    private static final Codec<AdvertisementLease> NOTICE_FORM = Codec.of(AdvertisementLease.class);
    private static final Codec<AdvertisementLease.Title> TITLE_FORM = Codec.of(AdvertisementLease.Title.class);
    private static final Codec<Id> ID_FORM = Codec.of(Id.class);

    sealed interface Order {}

    /** A renewal never takes a unicast pipe from another peer. */
    @Tag(1)
    record Post(Advertisement advertisement, Contact publisher, long lifetimeMillis, boolean renewal)
            implements Order {}

    @Tag(2)
    record Remove(Kind kind, String name, Id publisher) implements Order {}

    /** @param from where the page before ended; empty for the first */
    @Tag(3)
    record Find(Search search, ByteString from) implements Order {}

    @Tag(4)
    record Count() implements Order {}

    @Tag(5)
    record Keep(AdvertisementLease notice) implements Order {}

    @Tag(6)
    record Forget(AdvertisementLease.Title title) implements Order {}

    @Tag(7)
    record Recall() implements Order {}

    sealed interface Outcome {}

    /** @param found whether there was something to remove */
    @Tag(1)
    record Done(boolean found) implements Outcome {}

    @Tag(2)
    record Conflict(String why) implements Outcome {}

    /** @param next where the next page starts; empty after the last */
    @Tag(3)
    record Page(List<Listing> listings, ByteString next) implements Outcome {}

    @Tag(4)
    record Counted(Contact rendezvous, int advertisements) implements Outcome {}

    @Tag(5)
    record Recalled(List<AdvertisementLease> notices) implements Outcome {}

    /** @param at on the calendar clock of the rendezvous that took it */
    private record Posted(Advertisement advertisement, Contact publisher, long at, long lifetimeMillis) {}

    private record Live(ByteString address, Listing listing) {}

    private final Records records;
    private final Contact self;
    private final long now;

    RendezvousStore(Records records, Contact self, Network network) {
        this.records = records;
        this.self = self;
        now = network.epochMillis();
    }

    List<Outcome> answer(List<Question<Order>> orders) {
        return orders.stream()
                .map(order -> answer(order.span().first(), order.content()))
                .toList();
    }

    private Outcome answer(Id key, Order order) {
        if (order instanceof Post post) {
            return post(key, post);
        } else if (order instanceof Remove remove) {
            byte[] address = address(key, remove.kind, remove.name, ID_FORM.encode(remove.publisher));
            return new Done(!live(address).isEmpty() && records.remove(address));
        } else if (order instanceof Find find) {
            return find(key, find);
        } else if (order instanceof Count) {
            return new Counted(self, live(Records.address(POSTED, key)).size());
        } else if (order instanceof Keep keep) {
            records.put(address(key, keep.notice.title()), NOTICE_FORM.encode(keep.notice));
            return new Done(true);
        } else if (order instanceof Forget forget) {
            return new Done(records.remove(address(key, forget.title)));
        }
        return new Recalled(
                Lists.transform(under(Records.address(KEPT, key)), kept -> NOTICE_FORM.decode(kept.getValue())));
    }

    private Outcome post(Id key, Post post) {
        Advertisement posted = post.advertisement;
        Id publisher = post.publisher.peer().id();
        // Reading also clears away the namesakes that have expired.
        for (Live other : live(address(key, posted.kind(), posted.name(), new byte[0]))) {
            Contact holder = other.listing.publisher();
            if (posted.kind() != Kind.PIPE || holder.peer().id().equals(publisher)) {
                continue;
            }
            Pipe.Type type = Pipe.Type.of(other.listing.advertisement());
            if (type != Pipe.Type.of(posted) || (type == Pipe.Type.UNICAST && post.renewal)) {
                return new Conflict(holder.name() + " has " + posted.name() + " open as a " + type + " pipe");
            }
            if (type == Pipe.Type.UNICAST) {
                records.remove(other.address.toByteArray());
            }
        }
        records.put(
                address(key, posted.kind(), posted.name(), ID_FORM.encode(publisher)),
                POSTED_FORM.encode(new Posted(posted, post.publisher, now, post.lifetimeMillis)));
        return new Done(true);
    }

    private Page find(Id key, Find find) {
        Kind kind = find.search.kind();

        Codec<Listing> form = Codec.of(Listing.class);
        List<Listing> page = new ArrayList<>();
        int bytes = 0;
        for (Live live : live(kind == null ? Records.address(POSTED, key) : Records.address(POSTED, key, mark(kind)))) {
            if (ByteString.unsignedLexicographicalComparator().compare(live.address, find.from) >= 0
                    && find.search.matches(live.listing.advertisement(), live.listing.publisher())) {
                if (bytes >= PAGE_BYTES) {
                    return new Page(page, live.address);
                }
                page.add(live.listing);
                bytes += form.size(live.listing);
            }
        }
        return new Page(page, ByteString.EMPTY);
    }

    /** The advertisements whose addresses start so. Those that have expired are removed on the way. */
    private List<Live> live(byte[] prefix) {
        List<Live> live = new ArrayList<>();
        for (Map.Entry<byte[], byte[]> record : under(prefix)) {
            Posted posted = POSTED_FORM.decode(record.getValue());
            if (posted.at > now) {
                // The clock is behind the one that timed it, as when a simulation starts again.
                posted = new Posted(posted.advertisement, posted.publisher, now, posted.lifetimeMillis);
                records.put(record.getKey(), POSTED_FORM.encode(posted));
            }
            long left = posted.at + posted.lifetimeMillis - now;
            if (left > 0) {
                live.add(new Live(
                        ByteString.copyFrom(record.getKey()),
                        new Listing(posted.advertisement, posted.publisher, left)));
            } else {
                records.remove(record.getKey());
            }
        }
        return live;
    }

    /** A copy, so that the records may change while it is read. */
    private List<Map.Entry<byte[], byte[]>> under(byte[] prefix) {
        List<Map.Entry<byte[], byte[]>> found = new ArrayList<>();
        records.under(prefix).forEach(record -> found.add(Map.entry(record.getKey(), record.getValue())));
        return found;
    }

    private static byte[] address(Id key, Kind kind, String name, byte[] publisher) {
        return Records.address(POSTED, key, mark(kind), name.getBytes(UTF_8), END, publisher);
    }

    private static byte[] address(Id key, AdvertisementLease.Title title) {
        return Records.address(KEPT, key, TITLE_FORM.encode(title));
    }

    @SuppressWarnings("EnumOrdinal") // Kinds grow only at their end, as on the wire.
    private static byte[] mark(Kind kind) {
        return new byte[] {(byte) kind.ordinal()};
    }
}
