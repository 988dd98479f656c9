package org.kith.storage.index;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.ring.Domain;
import org.kith.overlay.ring.Id;
import org.kith.storage.term.Terms;

/**
 * In which domain triples are stored (small-world paper, section 4.1), and in which a term's references are. Stored
 * data depends on the second rule, so it can never change.
 */
public final class Placement {
    private static final Pattern SCHEME_AND_HOST =
            Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:)(?://(?:[^/?#@]*@)?(\\[[^/?#\\]]*]|[^/?#:]+))?");

    private static final Domain NO_SCHEME = new Domain("urn:");

    /** Literals and blank nodes are spread over many homes, so that no one domain gets all their references. */
    private static final List<Domain> HOMES = IntStream.range(0, 256)
            .mapToObj(i -> new Domain("urn:kith:home:" + i))
            .toList();

    private Placement() {}

    /** An IRI's scheme and host in lower case, or its scheme alone where it has no host, as in {@code mailto:}. */
    public static Domain domain(String iri) {
        Matcher parts = SCHEME_AND_HOST.matcher(iri);
        if (!parts.lookingAt()) {
            return NO_SCHEME;
        }
        String name = parts.group(2) == null ? parts.group(1) : parts.group(1) + "//" + parts.group(2);
        return new Domain(name.toLowerCase(Locale.ROOT));
    }

    /** The term's own domain, which keeps its references. */
    public static Domain home(Node term) {
        return home(term, Keys.position(Terms.encode(term)));
    }

    static Domain home(Node term, long position) {
        return term.isURI() ? domain(term.getURI()) : HOMES.get(Math.floorMod(position, HOMES.size()));
    }

    /** The key of the term's references. */
    public static Id key(Node term) {
        long position = Keys.position(Terms.encode(term));
        return new Id(home(term, position).hash(), position);
    }

    /**
     * Where one subject's quads go: to the domain of its class or, if it has none, to that of most of its predicates.
     * Of several, the first in alphabetical order is taken.
     */
    static Domain of(List<Quad> ofOneSubject) {
        Optional<Domain> ofClass = ofOneSubject.stream()
                .filter(quad -> quad.getPredicate().equals(RDF.Nodes.type)
                        && quad.getObject().isURI())
                .map(quad -> domain(quad.getObject().getURI()))
                .min(Comparator.naturalOrder());
        return ofClass.orElseGet(() -> {
            Map<Domain, Long> counts = new HashMap<>();
            ofOneSubject.forEach(quad -> counts.merge(home(quad.getPredicate()), 1L, Long::sum));
            return largestFirst(counts).get(0);
        });
    }

    /** The domains that some quads would go to, the one that gets most first. A subject's quads must be adjacent. */
    public static List<Domain> largestFirst(Iterable<Quad> quads) {
        Map<Domain, Long> counts = new HashMap<>();
        bySubject(quads.iterator()).forEachRemaining(group -> counts.merge(of(group), (long) group.size(), Long::sum));
        return largestFirst(counts);
    }

    private static List<Domain> largestFirst(Map<Domain, Long> counts) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.<Domain, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Runs of quads with one subject. A run too long for one batch is cut, and its pieces are placed apart. */
    static Iterator<List<Quad>> bySubject(Iterator<Quad> quads) {
        PeekingIterator<Quad> rest = Iterators.peekingIterator(quads);
        return new AbstractIterator<>() {
            @Override
            protected @Nullable List<Quad> computeNext() {
                if (!rest.hasNext()) {
                    return endOfData();
                }
                List<Quad> run = new ArrayList<>();
                Node subject = requireNonNull(rest.peek()).getSubject();
                while (rest.hasNext()
                        && run.size() < Batch.QUADS
                        && requireNonNull(rest.peek()).getSubject().equals(subject)) {
                    run.add(rest.next());
                }
                return run;
            }
        };
    }
}
