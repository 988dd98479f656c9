package org.kith.storage.association.baseline.gateway;

import com.google.common.primitives.Longs;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.kith.overlay.node.Registry.KeySpace;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.association.directory.BaseDirectory;

/** Records, under the directory's key, how up to date each knowledge base's gateways are. */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
public final class GatewayVersions {
    private static final int KEY_SPACE = KeySpace.GATEWAY_VERSIONS.number();

    /**
     * Every part only grows, so marks may come twice and in any order.
     *
     * @param version the record's version when the neighbours were last told of a change
     * @param wanted the epoch at which the gateways should have been found anew
     * @param done the epoch at which they were
     * @param radius how far they have been advertised since
     */
    record Mark(@Fixed long base, long version, long wanted, long done, int radius) {
        Mark and(Mark other) {
            int far = done == other.done ? Math.max(radius, other.radius) : (done > other.done ? this : other).radius;
            return new Mark(
                    base,
                    Math.max(version, other.version),
                    Math.max(wanted, other.wanted),
                    Math.max(done, other.done),
                    far);
        }
    }

    record Some(List<Mark> marks) {}

    record Radius(int hops) {}

    /** Knowledge bases, each with the epoch of its gateways as the sender knows it. */
    public record Known(long[] bases, long[] epochs) {}

    public record Outdated(long[] bases) {}

    static final Service<Some, Service.Nothing> NOTE =
            Service.of(ServiceId.GATEWAYS_NOTE, Some.class, Service.Nothing.class);

    /** The records of the knowledge bases whose gateways are out of date, or that have lost triples. */
    static final Service<Radius, BaseDirectory.Listing> DUE =
            Service.of(ServiceId.GATEWAYS_DUE, Radius.class, BaseDirectory.Listing.class);

    /** To be asked about {@link BaseDirectory#KEY}. */
    public static final Service<Known, Outdated> OUTDATED =
            Service.of(ServiceId.GATEWAYS_OUTDATED, Known.class, Outdated.class);

    private static final Codec<Mark> MARK = Codec.of(Mark.class);

    private GatewayVersions() {}

    public static void serve(Share share) {
        share.serve(NOTE, (records, notes) -> {
            notes.forEach(note -> note.content()
                    .marks
                    .forEach(mark -> records.put(
                            address(mark.base),
                            MARK.encode(read(records, mark.base).and(mark)))));
            return Collections.nCopies(notes.size(), Service.NOTHING);
        });
        share.serve(
                DUE,
                (records, radii) -> radii.stream()
                        .map(radius -> due(records, radius.content().hops))
                        .toList());
        share.serve(
                OUTDATED,
                (records, known) -> known.stream()
                        .map(some -> outdated(records, some.content()))
                        .toList());
    }

    private static BaseDirectory.Listing due(Records records, int radius) {
        BaseDirectory.Listing all = BaseDirectory.all(records);
        return new BaseDirectory.Listing(
                all.epoch(),
                all.list().stream()
                        .filter(record -> {
                            Mark mark = read(records, record.id());
                            return record.lost()
                                    || record.version() > mark.version
                                    || mark.wanted > mark.done
                                    || mark.radius < radius;
                        })
                        .toList());
    }

    private static Outdated outdated(Records records, Known known) {
        return new Outdated(IntStream.range(0, known.bases.length)
                .filter(i -> {
                    Mark mark = read(records, known.bases[i]);
                    return known.epochs[i] < Math.max(mark.wanted, mark.done);
                })
                .mapToLong(i -> known.bases[i])
                .toArray());
    }

    private static Mark read(Records records, long base) {
        byte[] mark = records.get(address(base));
        return mark == null ? new Mark(base, 0, 0, 0, 0) : MARK.decode(mark);
    }

    private static byte[] address(long base) {
        return Records.address(KEY_SPACE, BaseDirectory.KEY, Longs.toByteArray(base));
    }
}
