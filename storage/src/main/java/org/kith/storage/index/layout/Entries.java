package org.kith.storage.index.layout;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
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
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.term.Terms;

/**
 * The keeper's side of index entries. An entry's name is a quad's four terms in the order of a {@link Role}, then its
 * publisher, so the entries that match a pattern are mostly one run, and copies of one quad are adjacent.
 */
public final class Entries {
    /** Bounds one request to the index, and so the work that it can cause at any one node. */
    public static final int QUESTIONS_AT_ONCE = 8192;

    /** Bounds on one question's page, and on all the pages of one reply. */
    public static final int PAGE_QUADS = 2048;

    private static final int REPLY_BYTES = 1 << 20;
    /** A sieve may stop nearly all entries, so a page also ends when so many have been looked at. */
    private static final int PAGE_LOOKS = 32_768;

    /**
     * Entries that all begin with one term; each of the rests is the three terms that follow it.
     *
     * @param mark their value, which is empty unless they are being {@linkplain org.kith.storage.index.write.OrphanSweep restored}
     */
    public record Put(
            Role role,
            ByteString term,
            List<ByteString> rests,
            @Fixed long publisher,
            ByteString mark) {}

    /**
     * A pattern. Of the four terms, in the role's order, an empty one matches all.
     *
     * @param resume where the last page ended
     * @param most how many quads the page may have
     * @param except the publisher whose entries do not count, or nothing
     * @param namedOnly whether the default graph's do not
     */
    public record Match(
            Role role,
            List<ByteString> terms,
            ByteString resume,
            int most,
            ByteString except,
            @Nullable PushedFilter pushed,
            boolean namedOnly) {}

    /**
     * Matches, as the terms that the pattern left open.
     *
     * @param resume empty when there are no more
     */
    public record Page(int quads, ByteString terms, ByteString resume) {}

    public static final Service<Put, Nothing> PUT = Service.of(ServiceId.ENTRIES_PUT, Put.class, Nothing.class);
    public static final Service<Match, Page> MATCH = Service.of(ServiceId.ENTRIES_MATCH, Match.class, Page.class);

    private Entries() {}

    public static void serve(Share share) {
        share.serveWhileRestoring(PUT, (records, puts) -> {
            puts.forEach(put -> put(records, put.span().first(), put.content()));
            return Collections.nCopies(puts.size(), Service.NOTHING);
        });
        share.serve(MATCH, (records, matches) -> {
            List<Page> pages = new ArrayList<>(matches.size());
            int room = REPLY_BYTES;
            Map<PushedFilter, Predicate<IntFunction<Node>>> pushedFilters = new HashMap<>();
            for (Question<Match> match : matches) {
                PushedFilter pushed = match.content().pushed;
                Page page = page(
                        records,
                        match.span(),
                        match.content(),
                        pushed == null ? null : pushedFilters.computeIfAbsent(pushed, PushedFilter::compile),
                        room);
                room -= page.terms.size();
                pages.add(page);
            }
            return pages;
        });
    }

    public static long count(Records records) {
        byte[] first = {(byte) Role.SUBJECT.keySpace()};
        return Iterables.size(records.between(first, Records.after(new byte[] {(byte) Role.OBJECT.keySpace()})));
    }

    private static void put(Records records, Id key, Put put) {
        byte[] term = put.term.toByteArray();
        byte[] publisher = Longs.toByteArray(put.publisher);
        byte[] mark = put.mark.toByteArray();
        for (ByteString rest : put.rests) {
            records.put(Records.address(put.role.keySpace(), key, term, rest.toByteArray(), publisher), mark);
        }
    }

    private static Page page(
            Records records, Span span, Match match, @Nullable Predicate<IntFunction<Node>> pushed, int room) {
        byte[][] wanted = match.terms.stream().map(ByteString::toByteArray).toArray(byte[][]::new);
        int bound = 0;
        while (bound < Role.TERMS && wanted[bound].length > 0) {
            bound++;
        }
        byte[][] prefix = Arrays.copyOf(wanted, bound);
        byte[] from = Records.address(match.role.keySpace(), span.first(), prefix);
        byte[] to = Records.after(Records.address(match.role.keySpace(), new Id(span.domain(), span.to()), prefix));
        if (Arrays.compareUnsigned(match.resume.toByteArray(), from) > 0) {
            from = match.resume.toByteArray();
        }
        ByteString.Output terms = ByteString.newOutput();
        int[] ends = new int[Role.TERMS + 1];
        byte[] previous = new byte[Long.BYTES];
        byte[] except = match.except.toByteArray();
        int quads = 0;
        int looks = 0;
        for (Map.Entry<byte[], byte[]> record : records.between(from, to)) {
            byte[] entry = record.getKey();
            if (isBy(entry, except)) {
                continue;
            }
            boolean copy =
                    Arrays.equals(entry, 0, entry.length - Long.BYTES, previous, 0, previous.length - Long.BYTES);
            previous = entry;
            if (copy || !matches(entry, wanted, ends) || (match.namedOnly && Terms.isDefaultGraph(entry, ends[3]))) {
                continue;
            }
            if (quads >= Math.min(match.most, PAGE_QUADS) || terms.size() >= room || looks++ == PAGE_LOOKS) {
                return new Page(quads, terms.toByteString(), ByteString.copyFrom(entry, 0, entry.length - Long.BYTES));
            }
            if (pushed != null
                    && entry.length <= PushedFilter.MOST_TRIPLE_BYTES
                    && !pushed.test(
                            term -> Terms.decode(ByteBuffer.wrap(entry).position(ends[match.role.place(term)])))) {
                continue;
            }
            quads++;
            for (int place = bound; place < Role.TERMS; place++) {
                if (wanted[place].length == 0) {
                    terms.write(entry, ends[place], ends[place + 1] - ends[place]);
                }
            }
        }
        return new Page(quads, terms.toByteString(), ByteString.EMPTY);
    }

    public static boolean isBy(byte[] entry, byte[] publisher) {
        return Arrays.equals(entry, entry.length - Long.BYTES, entry.length, publisher, 0, publisher.length);
    }

    /** Leaves in {@code ends} where each term starts and where the last one ends. */
    private static boolean matches(byte[] entry, byte[][] wanted, int[] ends) {
        ByteBuffer in = ByteBuffer.wrap(entry).position(Records.NAME_OFFSET);
        ends[0] = in.position();
        for (int place = 0; place < Role.TERMS; place++) {
            Terms.skip(in);
            ends[place + 1] = in.position();
            byte[] term = wanted[place];
            if (term.length > 0 && !Arrays.equals(entry, ends[place], ends[place + 1], term, 0, term.length)) {
                return false;
            }
        }
        return true;
    }
}
