package org.kith.storage.index.layout;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.overlay.wire.Codec;
import org.kith.storage.index.Role;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.Star;
import org.kith.storage.term.Terms;

/**
 * The owner's side of a {@link Star}: one pass over a subject's entries. Only the asker, from the references, knows
 * whether those are all that the subject has.
 */
public final class Stars {
    // These depend on the subject alone, so that the same stars are too large at every node.
    private static final int MOST_ENTRIES = 2048;
    private static final int MOST_BYTES = 64 << 10;

    /** Bounds on one reply. */
    private static final int REPLY_BYTES = 1 << 20;

    private static final int REPLY_LOOKS = 1 << 17;

    /** An empty object matches all. */
    public record Arm(
            ByteString predicate,
            ByteString object,
            @Nullable PushedFilter pushed,
            boolean required) {}

    /** An empty graph matches all. */
    public record Shape(ByteString graph, List<Arm> arms) {}

    /** The shape is encoded, because a request has the same one for thousands of subjects. */
    public record Ask(ByteString subject, ByteString shape) {}

    public enum Outcome {
        LACKS_AN_ARM,
        FOUND,
        TOO_LARGE,
        /** The reply was full. */
        ASK_AGAIN
    }

    /** Each match is the number of its arm, in a byte, and then its object if the arm leaves that open. */
    public record Reply(Outcome outcome, ByteString matches) {}

    public static final Service<Ask, Reply> MATCH = Service.of(ServiceId.ENTRIES_STAR, Ask.class, Reply.class);
    public static final Codec<Shape> SHAPE = Codec.of(Shape.class);

    @SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
    private record Test(
            byte[] predicate, byte[] object, @Nullable Predicate<IntFunction<Node>> filter) {}

    private final byte[] graph;
    private final List<Test> tests = new ArrayList<>();
    private final BitSet required = new BitSet();
    private int looks;

    private Stars(ByteString encoded) {
        Shape shape = SHAPE.decode(encoded.toByteArray());
        if (shape.arms.size() > Star.MOST_ARMS) {
            throw new KithException("a star has more than " + Star.MOST_ARMS + " patterns");
        }
        graph = shape.graph.toByteArray();
        for (Arm arm : shape.arms) {
            required.set(tests.size(), arm.required);
            tests.add(new Test(
                    arm.predicate.toByteArray(),
                    arm.object.toByteArray(),
                    arm.pushed == null ? null : arm.pushed.compile()));
        }
    }

    public static void serve(Share share) {
        share.serve(MATCH, (records, questions) -> {
            Map<ByteString, Stars> shapes = new HashMap<>();
            List<Reply> replies = new ArrayList<>(questions.size());
            long bytes = 0;
            long looks = 0;
            for (Question<Ask> question : questions) {
                Reply reply = new Reply(Outcome.ASK_AGAIN, ByteString.EMPTY);
                if (bytes < REPLY_BYTES && looks < REPLY_LOOKS) {
                    Stars star = shapes.computeIfAbsent(question.content().shape, Stars::new);
                    reply = star.match(records, question.span().first(), question.content().subject);
                    bytes += reply.matches.size();
                    looks += star.looks;
                }
                replies.add(reply);
            }
            return replies;
        });
    }

    private Reply match(Records records, Id key, ByteString subject) {
        byte[] prefix = Records.address(Role.SUBJECT.keySpace(), key, subject.toByteArray());
        ByteString.Output matches = ByteString.newOutput();
        BitSet lacking = (BitSet) required.clone();
        byte[] previous = {};
        int[] ends = {Records.NAME_OFFSET, prefix.length, 0, 0};
        looks = 0;
        for (Map.Entry<byte[], byte[]> record : records.under(prefix)) {
            byte[] entry = record.getKey();
            ByteBuffer terms = ByteBuffer.wrap(entry).position(prefix.length);
            Terms.skip(terms);
            ends[2] = terms.position();
            Terms.skip(terms);
            ends[3] = terms.position();
            // Copies of a triple, from other graphs and publishers, are adjacent.
            boolean copy = previous.length > ends[3] && Arrays.equals(entry, 0, ends[3], previous, 0, ends[3]);
            if (!copy && is(graph, entry, ends[3], entry.length - Long.BYTES)) {
                previous = entry;
                offer(entry, ends, lacking, matches);
            }
            if (++looks > MOST_ENTRIES || matches.size() > MOST_BYTES) {
                return new Reply(Outcome.TOO_LARGE, ByteString.EMPTY);
            }
        }
        return lacking.isEmpty()
                ? new Reply(Outcome.FOUND, matches.toByteString())
                : new Reply(Outcome.LACKS_AN_ARM, ByteString.EMPTY);
    }

    /** Crosses off every arm that the entry satisfies, and writes it for the first that it matches. */
    private void offer(byte[] entry, int[] ends, BitSet lacking, ByteString.Output matches) {
        boolean written = false;
        for (int arm = 0; arm < tests.size(); arm++) {
            Test test = tests.get(arm);
            if (!is(test.predicate, entry, ends[1], ends[2]) || !is(test.object, entry, ends[2], ends[3])) {
                continue;
            }
            if (lacking.get(arm)
                    && (test.filter == null
                            || entry.length > PushedFilter.MOST_TRIPLE_BYTES
                            || test.filter.test(
                                    term -> Terms.decode(ByteBuffer.wrap(entry).position(ends[term]))))) {
                lacking.clear(arm);
            }
            if (!written) {
                written = true;
                matches.write(arm);
                matches.write(entry, ends[2], test.object.length == 0 ? ends[3] - ends[2] : 0);
            }
        }
    }

    private static boolean is(byte[] wanted, byte[] entry, int from, int to) {
        return wanted.length == 0 || Arrays.equals(entry, from, to, wanted, 0, wanted.length);
    }
}
