package org.kith.storage.index.write;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import org.kith.overlay.Meter;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References;

/**
 * Removes a publisher's entries that its last restoration has not written. They are those whose references were lost:
 * no withdrawal would find them any more, and a quad that is deleted later would return from there.
 */
public final class OrphanSweep {
    /** All of the publisher's entries go, but for those whose value is the mark. With none, so do its directory lines. */
    private record Order(@Fixed long publisher, ByteString mark) {}

    private static final Service<Order, Nothing> SWEEP =
            Service.of(ServiceId.ENTRIES_SWEEP, Order.class, Nothing.class);

    private OrphanSweep() {}

    public static void serve(Share share) {
        share.serveWhileRestoring(SWEEP, (records, orders) -> {
            orders.forEach(order -> sweep(records, order.span(), order.content()));
            return Collections.nCopies(orders.size(), Service.NOTHING);
        });
    }

    private static void sweep(Records records, Span span, Order order) {
        byte[] publisher = Longs.toByteArray(order.publisher);
        byte[] mark = order.mark.toByteArray();
        if (order.mark.isEmpty() && span.isKey()) {
            References.removeAll(records, span.first(), order.publisher);
        }
        for (Role role : Role.ALL) {
            byte[] from = Records.address(role.keySpace(), span.first());
            byte[] to = Records.after(Records.address(role.keySpace(), new Id(span.domain(), span.to())));
            Streams.stream(records.between(from, to))
                    .filter(entry -> Entries.isBy(entry.getKey(), publisher)
                            && (mark.length == 0 || !Arrays.equals(entry.getValue(), mark)))
                    .map(Map.Entry::getKey)
                    .toList()
                    .forEach(records::remove);
        }
    }

    public static void allBut(PublisherWrites writes, ByteString mark, Meter meter) {
        sweepDomains(writes, new Order(writes.publisher(), mark), meter);
    }

    /** Another publisher's entries, and then the names of its graphs. Its references lead to nothing, and do no harm. */
    public static void all(PublisherWrites writes, long publisher, Meter meter) {
        Order order = new Order(publisher, ByteString.EMPTY);
        sweepDomains(writes, order, meter);
        writes.ask(
                SWEEP,
                Lists.transform(Keys.GRAPHS, copy -> Question.about(copy, order)),
                meter,
                (answer, number) -> {});
    }

    private static void sweepDomains(PublisherWrites writes, Order order, Meter meter) {
        var questions = writes.askAny(References.USES, Keys.DOMAINS, meter).list().stream()
                .filter(line -> !line.isKeptLocal())
                .map(line -> new Question<>(Span.whole(line.domain().hash()), order))
                .toList();
        writes.ask(SWEEP, questions, meter, (answer, number) -> {});
    }
}
