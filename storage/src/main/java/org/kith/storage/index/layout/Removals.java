package org.kith.storage.index.layout;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.index.Role;

/** The keeper's side of withdrawal: it removes one publisher's entries, and says whether it has any left. */
public final class Removals {
    /**
     * Entries that all begin with one term, as in {@link Entries.Put}. With none, it only asks what is left.
     *
     * @param all whether every entry of the publisher under the question's keys goes
     */
    public record Remove(
            Role role,
            ByteString term,
            List<ByteString> rests,
            boolean all,
            @Fixed long publisher) {
        public static Remove nothing(Role role, long publisher) {
            return new Remove(role, ByteString.EMPTY, List.of(), false, publisher);
        }
    }

    /**
     * What came of it.
     *
     * @param count too low when the question was a repeat
     * @param left whether the publisher still has an entry in that role under the question's keys
     */
    public record Removed(int count, boolean left) {}

    public static final Service<Remove, Removed> REMOVE =
            Service.of(ServiceId.ENTRIES_REMOVE, Remove.class, Removed.class);

    private Removals() {}

    public static void serve(Share share) {
        share.serve(
                REMOVE,
                (records, removals) -> removals.stream()
                        .map(removal -> remove(records, removal.span(), removal.content()))
                        .toList());
    }

    private static Removed remove(Records records, Span span, Remove remove) {
        int keySpace = remove.role.keySpace();
        byte[] publisher = Longs.toByteArray(remove.publisher);
        byte[] term = remove.term.toByteArray();
        byte[] from = Records.address(keySpace, span.first());
        byte[] to = Records.after(Records.address(keySpace, new Id(span.domain(), span.to())));
        Supplier<Stream<byte[]>> own =
                () -> Streams.stream(records.between(from, to).iterator())
                        .map(Map.Entry::getKey)
                        .filter(entry -> Entries.isBy(entry, publisher));
        List<byte[]> doomed = remove.all
                ? own.get().toList()
                : Lists.transform(
                        remove.rests,
                        rest -> Records.address(keySpace, span.first(), term, rest.toByteArray(), publisher));
        int count = 0;
        for (byte[] entry : doomed) {
            count += records.remove(entry) ? 1 : 0;
        }
        return new Removed(count, !remove.all && own.get().findAny().isPresent());
    }
}
