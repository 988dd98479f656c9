package org.kith.storage.index;

import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Fixed;

/**
 * The keeper's side of references. A term's key in its own domain has a record for each role, publisher and domain in
 * which the term is used, with how often and over how many buckets. The directories are records of the same kind.
 * Terms whose hashes collide share their references, which costs a needless question and no answer.
 */
final class References {
    private static final int SHELF = 0;
    private static final int NAME_START = Records.NAME_OFFSET + 1 + Long.BYTES;

    /** A publisher is about to add so many entries. The name is a domain's IRI or, in their directory, a graph. */
    record Note(
            Role role, ByteString name, long count, @Fixed long publisher) {}

    /** A repeated note counts twice, so a count is an upper bound. It steers plans and splitting, never answers. */
    record Tally(long count, int buckets) {}

    /** The tallies of all publishers together. */
    record Use(Role role, ByteString name, long count, int buckets) {
        Domain domain() {
            return new Domain(name.toStringUtf8());
        }
    }

    record Uses(List<Use> list) {}

    static final Service<Note, Tally> NOTE = Service.of(Service.FIRST_FREE_ID, Note.class, Tally.class);
    static final Service<Nothing, Uses> USES = Service.of(Service.FIRST_FREE_ID + 1, Nothing.class, Uses.class);

    private static final Codec<Tally> TALLY = NOTE.answer();

    private References() {}

    static void serve(Share share) {
        share.serve(
                NOTE,
                (records, notes) -> notes.stream()
                        .map(note -> note(records, note.span().first(), note.content()))
                        .toList());
        share.serve(
                USES,
                (records, keys) -> keys.stream()
                        .map(key -> uses(records, key.span().first()))
                        .toList());
    }

    /** The number of buckets is on record before any entry is put into them, so no reader can miss one. */
    private static Tally note(Records records, Id key, Note note) {
        byte[] role = {(byte) note.role().shelf()};
        byte[] prefix = Records.address(SHELF, key, role);
        byte[] own = Records.address(
                SHELF,
                key,
                role,
                Longs.toByteArray(note.publisher()),
                note.name().toByteArray());
        long total = note.count();
        long ownCount = note.count();
        int buckets = 1;
        for (Map.Entry<byte[], byte[]> record : records.between(prefix, Records.after(prefix))) {
            byte[] address = record.getKey();
            if (Arrays.equals(address, NAME_START, address.length, own, NAME_START, own.length)) {
                Tally tally = TALLY.decode(record.getValue());
                total += tally.count();
                ownCount += Arrays.equals(address, own) ? tally.count() : 0;
                buckets = Math.max(buckets, tally.buckets());
            }
        }
        buckets = Math.max(buckets, Keys.buckets(total));
        records.put(own, TALLY.encode(new Tally(ownCount, buckets)));
        return new Tally(total, buckets);
    }

    private static Uses uses(Records records, Id key) {
        record Kind(Role role, ByteString name) {}
        byte[] prefix = Records.address(SHELF, key);
        Map<Kind, Use> merged = new LinkedHashMap<>();
        for (Map.Entry<byte[], byte[]> record : records.between(prefix, Records.after(prefix))) {
            byte[] address = record.getKey();
            Role role = Role.ALL.get(address[Records.NAME_OFFSET] - 1);
            ByteString name = ByteString.copyFrom(address, NAME_START, address.length - NAME_START);
            Tally tally = TALLY.decode(record.getValue());
            merged.merge(
                    new Kind(role, name),
                    new Use(role, name, tally.count(), tally.buckets()),
                    (a, b) -> new Use(role, name, a.count + b.count, Math.max(a.buckets, b.buckets)));
        }
        return new Uses(List.copyOf(merged.values()));
    }
}
