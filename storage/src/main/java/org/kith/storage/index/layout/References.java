package org.kith.storage.index.layout;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.kith.overlay.node.Registry.KeySpace;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Fixed;
import org.kith.storage.index.Role;

/**
 * The keeper's side of references. A term's key in its own domain has a record for each role, publisher and domain in
 * which the term is used, with how often and over how many buckets. The directories are records of the same kind.
 * Terms whose hashes collide share their references, which costs a needless question and no answer.
 */
public final class References {
    /** Followed by a node's name, it stands in place of a domain for a knowledge base that is kept local. */
    public static final ByteString KEPT_LOCAL = ByteString.copyFromUtf8("urn:kith:local:");

    private static final int KEY_SPACE = KeySpace.REFERENCES.number();
    private static final int NAME_START = Records.NAME_OFFSET + 1 + Long.BYTES;

    /** No UTF-8 has this byte, which parts a domain's IRI from a pair. */
    private static final byte PAIR_MARK = (byte) 0xff;

    private static final int PAIR_BYTES = 1 + Long.BYTES;

    /** A publisher is about to add so many entries. The name is a domain's {@link #name} or, in their directory, a graph. */
    public record Note(
            Role role, ByteString name, long count, @Fixed long publisher) {}

    /** A repeated note counts twice, so a count is an upper bound. It steers plans and splitting, never answers. */
    public record Tally(long count, int buckets) {}

    /** The tallies of all publishers together. */
    public record Use(Role role, ByteString name, long count, int buckets) {
        public Domain domain() {
            return new Domain((isPaired(name) ? name.substring(0, name.size() - PAIR_BYTES) : name).toStringUtf8());
        }

        /** Whether it comes from a knowledge base that is kept local, and so names no domain. */
        public boolean isKeptLocal() {
            return name.startsWith(KEPT_LOCAL);
        }

        /** The node whose knowledge base is kept local. */
        public String localNode() {
            return name.substring(KEPT_LOCAL.size()).toStringUtf8();
        }

        /** What is added to the term's position to give the entries' key. */
        public long pair() {
            return isPaired(name) ? name.asReadOnlyByteBuffer().getLong(name.size() - Long.BYTES) : Keys.NO_PAIR;
        }
    }

    public record Uses(List<Use> list) {}

    public record Publisher(@Fixed long id) {}

    public static final Service<Note, Tally> NOTE = Service.of(ServiceId.REFERENCES_NOTE, Note.class, Tally.class);
    public static final Service<Nothing, Uses> USES = Service.of(ServiceId.REFERENCES_USES, Nothing.class, Uses.class);

    /** One publisher's own tallies. Its entries all lie within its own number of buckets. */
    public static final Service<Publisher, Uses> OWN =
            Service.of(ServiceId.REFERENCES_OWN, Publisher.class, Uses.class);

    /** Sets a publisher's count, which a repeat cannot spoil. Zero says that it has no entries left, and removes it. */
    public static final Service<Note, Nothing> REVISE =
            Service.of(ServiceId.REFERENCES_REVISE, Note.class, Nothing.class);

    private static final Codec<Tally> TALLY = NOTE.answer();

    private References() {}

    public static ByteString name(Domain domain, long pair) {
        ByteString iri = ByteString.copyFromUtf8(domain.iri());
        return pair == Keys.NO_PAIR
                ? iri
                : iri.concat(ByteString.copyFrom(ByteBuffer.allocate(PAIR_BYTES)
                        .put(PAIR_MARK)
                        .putLong(pair)
                        .flip()));
    }

    private static boolean isPaired(ByteString name) {
        return name.size() > PAIR_BYTES && name.byteAt(name.size() - PAIR_BYTES) == PAIR_MARK;
    }

    public static void serve(Share share) {
        share.serveWhileRestoring(
                NOTE,
                (records, notes) -> notes.stream()
                        .map(note -> note(records, note.span().first(), note.content()))
                        .toList());
        share.serve(
                USES,
                (records, keys) -> keys.stream()
                        .map(key -> uses(records, key.span().first(), publisher -> true))
                        .toList());
        share.serve(
                OWN,
                (records, keys) -> keys.stream()
                        .map(key -> uses(
                                records,
                                key.span().first(),
                                publisher -> publisher == key.content().id()))
                        .toList());
        share.serve(
                TermUsage.SERVICE,
                (records, keys) -> keys.stream()
                        .map(key -> whereabouts(records, key.span().first()))
                        .toList());
        share.serve(REVISE, (records, notes) -> {
            notes.forEach(note -> revise(records, note.span().first(), note.content()));
            return Collections.nCopies(notes.size(), Service.NOTHING);
        });
    }

    /** The number of buckets is on record before any entry is put into them, so no reader can miss one. */
    private static Tally note(Records records, Id key, Note note) {
        byte[] role = {(byte) note.role().keySpace()};
        byte[] prefix = Records.address(KEY_SPACE, key, role);
        byte[] own = address(key, note);
        long total = note.count();
        long ownCount = note.count();
        int buckets = 1;
        for (Map.Entry<byte[], byte[]> record : records.under(prefix)) {
            byte[] address = record.getKey();
            if (Arrays.equals(address, NAME_START, address.length, own, NAME_START, own.length)) {
                Tally tally = TALLY.decode(record.getValue());
                total += tally.count();
                ownCount += Arrays.equals(address, own) ? tally.count() : 0;
                buckets = Math.max(buckets, tally.buckets());
            }
        }
        // A (subject, predicate) key stays whole, so that a query can go there without reading the subject's
        // references.
        buckets = note.role() == Role.SUBJECT && isPaired(note.name()) ? 1 : Math.max(buckets, Keys.buckets(total));
        records.put(own, TALLY.encode(new Tally(ownCount, buckets)));
        return new Tally(total, buckets);
    }

    private static byte[] address(Id key, Note note) {
        byte[] role = {(byte) note.role().keySpace()};
        return Records.address(
                KEY_SPACE,
                key,
                role,
                Longs.toByteArray(note.publisher()),
                note.name().toByteArray());
    }

    /** The number of buckets stays for as long as the publisher has an entry in any. */
    private static void revise(Records records, Id key, Note note) {
        byte[] own = address(key, note);
        byte[] stored = records.get(own);
        if (note.count() == 0) {
            records.remove(own);
        } else if (stored != null) {
            records.put(
                    own,
                    TALLY.encode(new Tally(note.count(), TALLY.decode(stored).buckets())));
        }
    }

    private static TermUsage whereabouts(Records records, Id key) {
        byte[] prefix = Records.address(KEY_SPACE, key);
        LongSet bases = new LongLinkedOpenHashSet(4);
        long asEntity = 0;
        long asPredicate = 0;
        for (Map.Entry<byte[], byte[]> record : records.under(prefix)) {
            byte[] address = record.getKey();
            long count = TALLY.decode(record.getValue()).count();
            if (address[Records.NAME_OFFSET] == Role.PREDICATE.keySpace()) {
                asPredicate += count;
            } else {
                asEntity += count;
                bases.add(ByteBuffer.wrap(address).getLong(NAME_START - Long.BYTES));
            }
        }
        return new TermUsage(bases.toLongArray(), asEntity, asPredicate);
    }

    /** Removes all of a publisher's tallies under a key. */
    public static void removeAll(Records records, Id key, long publisher) {
        for (Role role : Role.ALL) {
            byte[] own =
                    Records.address(KEY_SPACE, key, new byte[] {(byte) role.keySpace()}, Longs.toByteArray(publisher));
            ImmutableList.copyOf(Iterables.transform(records.under(own), Map.Entry::getKey))
                    .forEach(records::remove);
        }
    }

    private static Uses uses(Records records, Id key, LongPredicate publishers) {
        record Kind(Role role, ByteString name) {}
        byte[] prefix = Records.address(KEY_SPACE, key);
        Map<Kind, Use> merged = new LinkedHashMap<>();
        for (Map.Entry<byte[], byte[]> record : records.under(prefix)) {
            byte[] address = record.getKey();
            if (!publishers.test(ByteBuffer.wrap(address).getLong(NAME_START - Long.BYTES))) {
                continue;
            }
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
