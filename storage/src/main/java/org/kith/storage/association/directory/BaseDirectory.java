package org.kith.storage.association.directory;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.KeySpace;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Codec;
import org.kith.storage.index.layout.TermUsage;

/** The owner's side of the directory: a record for each knowledge base, all under one key. */
public final class BaseDirectory {
    public static final Id KEY = TermUsage.DIRECTORY;
    private static final int KEY_SPACE = KeySpace.DIRECTORY.number();
    private static final byte[] EPOCH = Records.address(KeySpace.DIRECTORY_EPOCH.number(), KEY);

    /** With more changes than this in a millisecond, the epoch just runs ahead of the clock for a while. */
    private static final int EPOCHS_PER_MILLI = 1024;

    /** The sender's clock keeps the epoch from falling back when the directory has been lost and is written anew. */
    record Entry(BaseRecord record, long millis) {}

    /** Selects records by id. With no ids it selects all, unless the epoch is still {@code knownEpoch}. */
    @SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
    public record Selection(long[] ids, long knownEpoch) {}

    /** The epoch grows with any change anywhere; 0 for a selection by ids. */
    public record Listing(long epoch, List<BaseRecord> list) {}

    static final Service<Entry, Service.Nothing> ENTER =
            Service.of(ServiceId.DIRECTORY_ENTER, Entry.class, Service.Nothing.class);
    static final Service<Selection, Listing> READ =
            Service.of(ServiceId.DIRECTORY_READ, Selection.class, Listing.class);

    /** As {@link #READ}, for a publisher that is about to write its record, and so also while the directory is restored. */
    static final Service<Selection, Listing> OWN = Service.of(ServiceId.DIRECTORY_OWN, Selection.class, Listing.class);

    private static final Codec<BaseRecord> RECORD = Codec.of(BaseRecord.class);

    private BaseDirectory() {}

    public static void serve(Share share) {
        BiFunction<Records, List<Question<Selection>>, List<Listing>> reader =
                (records, selections) -> selections.stream()
                        .map(selection -> read(records, selection.content()))
                        .toList();
        share.serve(READ, reader);
        share.serveWhileRestoring(OWN, reader);
        share.serveWhileRestoring(ENTER, (records, entries) -> {
            entries.forEach(entry -> enter(records, entry.content()));
            return Collections.nCopies(entries.size(), Service.NOTHING);
        });
    }

    /** Wraps a request as the single question about the directory's key. */
    static <Q> List<Question<Q>> about(Q content) {
        return List.of(Question.about(KEY, content));
    }

    /** For handlers of other questions about the directory's key. */
    public static Listing all(Records records) {
        return new Listing(epoch(records), under(records, Records.address(KEY_SPACE, KEY)));
    }

    private static long epoch(Records records) {
        byte[] epoch = records.get(EPOCH);
        return epoch == null ? 0 : Longs.fromByteArray(epoch);
    }

    private static void enter(Records records, Entry entry) {
        BaseRecord record = entry.record;
        byte[] address = address(record.id());
        if (under(records, address).stream().allMatch(old -> old.version() < record.version())) {
            records.put(address, RECORD.encode(record));
            records.put(EPOCH, Longs.toByteArray(Math.max(epoch(records) + 1, EPOCHS_PER_MILLI * entry.millis)));
        }
    }

    private static Listing read(Records records, Selection selection) {
        if (selection.ids.length == 0) {
            return epoch(records) == selection.knownEpoch ? new Listing(selection.knownEpoch, List.of()) : all(records);
        }
        return new Listing(
                0,
                Arrays.stream(selection.ids)
                        .mapToObj(id -> under(records, address(id)))
                        .flatMap(List::stream)
                        .toList());
    }

    private static byte[] address(long id) {
        return Records.address(KEY_SPACE, KEY, Longs.toByteArray(id));
    }

    private static List<BaseRecord> under(Records records, byte[] prefix) {
        List<BaseRecord> found = new ArrayList<>();
        records.under(prefix).forEach(stored -> found.add(RECORD.decode(stored.getValue())));
        return found;
    }
}
