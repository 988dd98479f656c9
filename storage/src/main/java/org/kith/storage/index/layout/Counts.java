package org.kith.storage.index.layout;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.ring.Span;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.storage.index.Role;
import org.kith.storage.term.Terms;

/**
 * The owner's side of counting triples, from its entries by subject. Copies of a triple under one key count once. Where a
 * subject may have copies under other keys, the owner names it instead, and the asker counts its triples.
 */
public final class Counts {
    /** Bounds on one reply. */
    private static final int REPLY_LOOKS = 1 << 17;

    private static final int REPLY_BYTES = 1 << 20;

    public enum Wanted {
        TOTAL,
        BY_PREDICATE,
        /** No counts, but the {@link Fingerprints} of all keys. */
        KEYS
    }

    /**
     * A question about a span of keys.
     *
     * @param graph empty for the merge of all
     * @param shared the keys at which another domain may have entries too
     */
    public record Ask(Wanted wanted, ByteString graph, Fingerprints shared, ByteString resume) {}

    /** The predicate is empty in a total. */
    public record Count(ByteString predicate, int triples) {}

    /**
     * An owner's page.
     *
     * @param uncounted subjects whose entries here lie under a shared key, or in another bucket than their first
     * @param resume empty when there is no more
     */
    public record Reply(List<Count> counts, List<ByteString> uncounted, Fingerprints keys, ByteString resume) {}

    /** The upper halves of some positions, in order, each written as its distance from the one before. */
    public record Fingerprints(ByteString packed) {
        public static final Fingerprints NONE = new Fingerprints(ByteString.EMPTY);

        public static int of(long position) {
            return (int) (position >> Integer.SIZE);
        }

        public static Fingerprints of(int[] sorted) {
            ByteString.Output bytes = ByteString.newOutput();
            CodedOutputStream out = CodedOutputStream.newInstance(bytes);
            try {
                for (int i = 0; i < sorted.length; i++) {
                    out.writeUInt32NoTag(sorted[i] - (i == 0 ? 0 : sorted[i - 1]));
                }
                out.flush();
            } catch (IOException e) {
                throw new IllegalStateException(e);
            }
            return new Fingerprints(bytes.toByteString());
        }

        public int[] sorted() {
            IntList all = new IntArrayList();
            CodedInputStream in = packed.newCodedInput();
            try {
                for (int last = 0; !in.isAtEnd(); all.add(last)) {
                    last += in.readUInt32();
                }
            } catch (IOException e) {
                throw new KithException("a list of keys is damaged: " + e.getMessage(), e);
            }
            return all.toIntArray();
        }
    }

    public static final Service<Ask, Reply> COUNT = Service.of(ServiceId.ENTRIES_COUNT, Ask.class, Reply.class);

    private int looks;
    private long bytes;

    private Counts() {}

    public static void serve(Share share) {
        share.serve(COUNT, (records, questions) -> {
            Counts reply = new Counts();
            List<Reply> replies = new ArrayList<>();
            for (Question<Ask> question : questions) {
                replies.add(reply.count(records, question.span(), question.content()));
            }
            return replies;
        });
    }

    private Reply count(Records records, Span span, Ask ask) {
        int space = Role.SUBJECT.keySpace();
        byte[] from = Records.address(space, span.first());
        byte[] to = Records.after(Records.address(space, new Id(span.domain(), span.to())));
        if (Arrays.compareUnsigned(ask.resume.toByteArray(), from) > 0) {
            from = ask.resume.toByteArray();
        }
        byte[] graph = ask.graph.toByteArray();
        int[] shared = ask.shared.sorted();
        Multiset<ByteString> counts = LinkedHashMultiset.create();
        List<ByteString> uncounted = new ArrayList<>();
        IntList keys = new IntArrayList();
        ByteString resume = ByteString.EMPTY;
        byte[] previous = {};
        boolean counted = false;
        boolean countsHere = false;
        for (Map.Entry<byte[], byte[]> record : records.between(from, to)) {
            byte[] entry = record.getKey();
            ByteBuffer terms = ByteBuffer.wrap(entry).position(Records.NAME_OFFSET);
            int subjectEnd = skip(terms);
            int predicateEnd = skip(terms);
            int objectEnd = skip(terms);
            int common = Arrays.mismatch(entry, previous);
            previous = entry;
            if (common < objectEnd && (looks >= REPLY_LOOKS || bytes >= REPLY_BYTES)) {
                resume = ByteString.copyFrom(entry, 0, objectEnd);
                break;
            }
            looks++;
            counted &= common >= objectEnd;
            if (common < subjectEnd) {
                long position = Records.key(entry).position();
                byte[] subject = Arrays.copyOfRange(entry, Records.NAME_OFFSET, subjectEnd);
                countsHere = ask.wanted != Wanted.KEYS
                        && position == Keys.position(subject)
                        && Arrays.binarySearch(shared, Fingerprints.of(position)) < 0;
                if (ask.wanted == Wanted.KEYS) {
                    keys.add(Fingerprints.of(position));
                } else if (!countsHere) {
                    uncounted.add(ByteString.copyFrom(subject));
                    bytes += subject.length;
                }
            }
            if (countsHere
                    && !counted
                    && (graph.length == 0
                            || Arrays.equals(entry, objectEnd, entry.length - Long.BYTES, graph, 0, graph.length))) {
                counted = true;
                int length = ask.wanted == Wanted.TOTAL ? 0 : predicateEnd - subjectEnd;
                bytes += counts.add(ByteString.copyFrom(entry, subjectEnd, length), 1) == 0 ? length : 0;
            }
        }
        return new Reply(
                counts.elementSet().stream()
                        .map(predicate -> new Count(predicate, counts.count(predicate)))
                        .toList(),
                uncounted,
                Fingerprints.of(keys.toIntArray()),
                resume);
    }

    private static int skip(ByteBuffer terms) {
        Terms.skip(terms);
        return terms.position();
    }
}
