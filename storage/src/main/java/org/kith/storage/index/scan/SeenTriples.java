package org.kith.storage.index.scan;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.kith.storage.index.Role;
import org.kith.storage.term.Terms;

/**
 * Removes duplicates from one scan. The first small triples are kept whole, which is quickest. Of the rest only 128
 * bits of a SHA-256 are kept, so that a scan of everything needs about 32 bytes for each triple.
 */
final class SeenTriples {
    static final int KEPT_WHOLE = 1 << 17;

    private static final int LONGEST_KEPT_LITERAL = 256;

    private final Set<Quad> whole = new HashSet<>();
    private @Nullable Long2LongMap digests;

    /** Returns whether the triple is new in that graph, which may be a wildcard. */
    boolean add(Node graph, Triple triple) {
        Quad quad = Quad.create(graph, triple);
        Node object = triple.getObject();
        boolean small = object.isLiteral()
                ? object.getLiteralLexicalForm().length() <= LONGEST_KEPT_LITERAL
                : !object.isTripleTerm();
        if (small && whole.size() < KEPT_WHOLE) {
            return whole.add(quad);
        }
        if (whole.contains(quad)) {
            return false;
        }
        if (digests == null) {
            digests = new Long2LongOpenHashMap();
        }
        Hasher hasher = Hashing.sha256().newHasher();
        Role.ALL.forEach(role -> hasher.putBytes(Terms.encode(role.of(triple))));
        if (graph.isConcrete()) {
            hasher.putBytes(Terms.encode(graph));
        }
        ByteBuffer digest = ByteBuffer.wrap(hasher.hash().asBytes());
        long key = digest.getLong();
        long rest = digest.getLong();
        // Digests whose first halves are equal take the next free keys.
        for (; digests.containsKey(key); key++) {
            if (digests.get(key) == rest) {
                return false;
            }
        }
        digests.put(key, rest);
        return true;
    }
}
