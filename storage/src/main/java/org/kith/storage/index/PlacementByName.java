package org.kith.storage.index;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.kith.overlay.ring.Domain;

/**
 * The rules that read a domain from an IRI. A subject's quads go to the domain of its class or, if it has none, to
 * that of most of its predicates. Of several, the first in alphabetical order is taken.
 */
final class PlacementByName extends Placement implements Placer {
    static final PlacementByName HOST = new PlacementByName("host", PlacementByName::hostOf);
    static final PlacementByName NAMESPACE = new PlacementByName("namespace", PlacementByName::namespaceOf);

    private static final Pattern SCHEME_AND_HOST =
            Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:)(?://(?:[^/?#@]*@)?(\\[[^/?#\\]]*]|[^/?#:]+))?");
    private static final Pattern PATH_AND_HASH = Pattern.compile("(?://[^/?#]*)?([^?#]*)[^#]*(#?)");
    private static final String NO_SCHEME = "urn:";

    /** Literals and blank nodes are spread over many homes, so that no one domain gets all their references. */
    private static final List<Domain> HOMES = IntStream.range(0, 256)
            .mapToObj(i -> new Domain("urn:kith:home:" + i))
            .toList();

    private final UnaryOperator<String> naming;

    private PlacementByName(String name, UnaryOperator<String> naming) {
        super(name);
        this.naming = naming;
    }

    /** An IRI's scheme and host in lower case, or its scheme alone where it has no host, as in {@code mailto:}. */
    private static String hostOf(String iri) {
        Matcher parts = SCHEME_AND_HOST.matcher(iri);
        if (!parts.lookingAt()) {
            return NO_SCHEME;
        }
        String name = parts.group(2) == null ? parts.group(1) : parts.group(1) + "//" + parts.group(2);
        return name.toLowerCase(Locale.ROOT);
    }

    /** The host, and the path up to its {@code #}, or else its last {@code /}, or in a URN its last {@code :}. */
    private static String namespaceOf(String iri) {
        Matcher start = SCHEME_AND_HOST.matcher(iri);
        Matcher rest = PATH_AND_HASH.matcher(iri);
        if (!start.lookingAt() || !rest.region(start.end(1), iri.length()).lookingAt()) {
            return NO_SCHEME;
        }
        boolean hasHost = start.group(2) != null;
        String path = hasHost && rest.group(1).isEmpty() ? "/" : rest.group(1);
        int end = Math.max(path.lastIndexOf('/'), hasHost ? 0 : path.lastIndexOf(':')) + 1;
        return hostOf(iri) + (rest.group(2).isEmpty() ? path.substring(0, end) : path + "#");
    }

    @Override
    public Domain domain(String iri) {
        return new Domain(naming.apply(iri));
    }

    @Override
    public Domain home(Node term, long position) {
        return term.isURI() ? domain(term.getURI()) : HOMES.get(Math.floorMod(position, HOMES.size()));
    }

    @Override
    Placer placer(Domain own, Consumer<Consumer<Iterator<Quad>>> base) {
        return this;
    }

    @Override
    public Multiset<Domain> weigh(Iterable<Quad> quads) {
        return Placer.super.weigh(quads);
    }

    @Override
    public List<Domain> place(List<Quad> ofOneSubject) {
        Domain domain = ofOneSubject.stream()
                .filter(quad -> quad.getPredicate().equals(RDF.Nodes.type)
                        && quad.getObject().isURI())
                .map(quad -> domain(quad.getObject().getURI()))
                .min(Comparator.naturalOrder())
                .orElseGet(() -> ofMostPredicates(ofOneSubject));
        return Collections.nCopies(ofOneSubject.size(), domain);
    }

    private Domain ofMostPredicates(List<Quad> quads) {
        Multiset<Domain> counts = HashMultiset.create();
        HashMultiset.create(Lists.transform(quads, Quad::getPredicate))
                .forEachEntry((predicate, count) -> counts.add(domain(predicate.getURI()), count));
        return largestFirst(counts).get(0);
    }
}
