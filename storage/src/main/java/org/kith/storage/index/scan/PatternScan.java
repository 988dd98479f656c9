package org.kith.storage.index.scan;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Question;
import org.kith.overlay.ring.Span;
import org.kith.storage.index.Role;
import org.kith.storage.index.layout.Entries;
import org.kith.storage.index.layout.Entries.Page;
import org.kith.storage.index.layout.Keys;
import org.kith.storage.index.layout.References.Use;
import org.kith.storage.sparql.source.PushedFilter;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.term.Terms;

/** The search for one pattern under one role's keys: it makes the questions, and turns pages back into triples. */
final class PatternScan {
    static final Node EACH_NAMED = NodeFactory.createVariable("graph");

    private final int pattern;
    private final Role role;
    private final PushedFilter pushed;
    private final Node[] quad;
    private final List<ByteString> terms = new ArrayList<>(Role.TERMS);

    /** A triple may lie in several graphs, domains and buckets, as it was published. Null while there is only one place. */
    private @Nullable SeenTriples seen;

    private boolean asked;

    /** The graph may be {@link Node#ANY} for the merge of all, or {@link #EACH_NAMED}. */
    PatternScan(int pattern, Role role, Triple triple, Node graph, PushedFilter pushed) {
        // One subject has few triples, which cost less to send than the filter.
        this.pushed = triple.getSubject().isConcrete() ? PushedFilter.NONE : pushed;
        this.pattern = pattern;
        this.role = role;
        quad = new Node[] {triple.getSubject(), triple.getPredicate(), triple.getObject(), graph};
        for (int place = 0; place < Role.TERMS; place++) {
            Node term = quad[role.term(place)];
            terms.add(term.isConcrete() ? Terms.toByteString(term) : ByteString.EMPTY);
        }
    }

    /** One place to look, and how far the search there has come. */
    record Cursor(PatternScan lookup, Span span, ByteString resume) {
        Question<Entries.Match> question(int most, ByteString except) {
            return new Question<>(
                    span,
                    new Entries.Match(
                            lookup.role,
                            lookup.terms,
                            resume,
                            most,
                            except,
                            lookup.pushed.isEmpty() ? null : lookup.pushed,
                            lookup.quad[3].equals(EACH_NAMED)));
        }

        /** Whether many nodes may each send a page. */
        boolean isWide() {
            return lookup.terms.get(0).isEmpty();
        }
    }

    /** A cursor for each of the term's buckets in a domain or, for a pattern with no term, one for the whole domain. */
    void cursors(Use use, Consumer<Cursor> cursors) {
        int buckets = use.buckets();
        boolean whole = terms.get(0).isEmpty();
        if (seen == null && (asked || whole || buckets > 1 || !quad[3].isConcrete())) {
            seen = new SeenTriples();
        }
        asked = true;
        long ring = use.domain().hash();
        if (whole) {
            cursors.accept(new Cursor(this, Span.whole(ring), ByteString.EMPTY));
            return;
        }
        long position = Keys.position(terms.get(0).toByteArray()) + use.pair();
        for (int bucket = 0; bucket < buckets; bucket++) {
            cursors.accept(new Cursor(this, Span.of(Keys.bucket(ring, position, bucket)), ByteString.EMPTY));
        }
    }

    /** Gives the page's triples that have not come before. */
    void read(Page page, Consumer<QuadSource.GraphMatch> matches) {
        ByteBuffer in = ByteBuffer.wrap(page.terms().toByteArray());
        Node[] found = quad.clone();
        for (int i = 0; i < page.quads(); i++) {
            for (int place = 0; place < Role.TERMS; place++) {
                if (terms.get(place).isEmpty()) {
                    found[role.term(place)] = Terms.decode(in);
                }
            }
            Triple triple = Triple.create(found[0], found[1], found[2]);
            Node graph = quad[3].equals(EACH_NAMED) ? found[3] : quad[3];
            if (seen == null || seen.add(graph, triple)) {
                matches.accept(new QuadSource.GraphMatch(graph, new QuadSource.Match(pattern, triple)));
            }
        }
    }
}
