package org.kith.storage.association;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Comparators;
import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import java.net.URLDecoder;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.storage.association.errand.Errand;
import org.kith.storage.association.graph.Harvest;
import org.kith.storage.association.graph.Kind;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.Search;
import org.kith.storage.association.search.Station;
import org.kith.storage.index.Whereabouts;
import org.kith.storage.term.Terms;

/** Finds terms by their labels and local names. Labels are not published for this: every knowledge base is asked. */
final class Names {
    private static final int SUGGESTIONS = 5;
    private static final int MOST_CANDIDATES = 10;

    record Sought(String text) {}

    record Candidate(ByteString term, int likeness) {}

    record Candidates(List<Candidate> best) {}

    private static final Errand<Sought, Candidates> FIND = Errand.of(2, Sought.class, Candidates.class);

    private static final Comparator<Candidate> BEST_FIRST = Comparator.comparingInt(Candidate::likeness)
            .reversed()
            .thenComparing(Candidate::term, ByteString.unsignedLexicographicalComparator());

    private Names() {}

    static void offer(Station station) {
        station.errands()
                .offer(
                        FIND,
                        (job, sought) ->
                                station.graph().use(job, graph -> candidates(graph, new Likeness(sought.text))));
    }

    private static Candidates candidates(LocalGraph graph, Likeness likeness) {
        TermTable terms = graph.terms();
        int[] scores = new int[terms.size()];
        for (int number = 0; number < scores.length; number++) {
            Node term = terms.term(number);
            scores[number] = term.isURI() ? likeness.ofName(localName(term)) : 0;
        }
        graph.forEach(
                Kind.LABEL,
                (subject, predicate, label) -> scores[subject] = Math.max(
                        scores[subject], likeness.ofLabel(terms.term(label).getLiteralLexicalForm())));
        return new Candidates(IntStream.range(0, scores.length)
                .filter(term -> scores[term] >= Likeness.FAINT)
                .mapToObj(term -> new Candidate(Terms.toByteString(terms.term(term)), scores[term]))
                .collect(Comparators.least(MOST_CANDIDATES, BEST_FIRST)));
    }

    private static String localName(Node iri) {
        String text = CharMatcher.anyOf("/#").trimTrailingFrom(iri.getURI());
        String name = text.substring(
                1 + Math.max(text.indexOf(':'), CharMatcher.anyOf("/#").lastIndexIn(text)));
        try {
            return name.contains("%") ? URLDecoder.decode(name, UTF_8) : name;
        } catch (IllegalArgumentException notEncoded) {
            return name;
        }
    }

    /**
     * Numbers and locates some terms, of which the literals are labels.
     *
     * @throws UnknownTermException unless each is known, or may be known to a peer that is silent
     */
    static int[] resolve(Search search, EntityReader reader, List<Node> given) {
        int[] terms = given.stream()
                .mapToInt(term -> search.terms().number(term.isLiteral() ? named(search, reader, term) : term))
                .toArray();
        reader.locate(terms);
        for (int term : terms) {
            Whereabouts found = reader.whereabouts(term);
            if (found.asEntity() + found.asPredicate() == 0
                    && search.job().gaps().isEmpty()) {
                Node unknown = search.terms().term(term);
                List<Candidate> near = unknown.isURI() ? find(search, reader, localName(unknown)) : List.of();
                throw new UnknownTermException(
                        unknown, UnknownTermException.Fault.UNKNOWN, terms(near, SUGGESTIONS), List.of());
            }
        }
        return terms;
    }

    private static Node named(Search search, EntityReader reader, Node label) {
        List<Candidate> all = find(search, reader, label.getLiteralLexicalForm());
        List<Candidate> best = all.stream()
                .filter(one -> one.likeness >= Likeness.SAME && one.likeness == all.get(0).likeness)
                .toList();
        if (best.size() != 1) {
            List<Node> offered = best.isEmpty() ? terms(all, SUGGESTIONS) : terms(best, MOST_CANDIDATES);
            throw new UnknownTermException(
                    label,
                    best.isEmpty() ? UnknownTermException.Fault.UNKNOWN : UnknownTermException.Fault.AMBIGUOUS,
                    offered,
                    search.job().gaps());
        }
        return terms(best, 1).get(0);
    }

    private static List<Candidate> find(Search search, EntityReader reader, String text) {
        Map<Long, Sought> questions = Maps.toMap(reader.everyBase(), base -> new Sought(text));
        Set<ByteString> seen = new HashSet<>();
        return search.await(() -> search.station().bases().ask(search.job(), FIND, questions)).values().stream()
                .flatMap(candidates -> candidates.best.stream())
                .sorted(BEST_FIRST)
                .filter(candidate -> seen.add(candidate.term))
                .toList();
    }

    private static List<Node> terms(List<Candidate> candidates, int most) {
        return candidates.stream()
                .limit(most)
                .map(candidate -> Terms.decode(candidate.term))
                .toList();
    }

    static Map<Node, String> labels(Search search, EntityReader reader, Collection<Node> entities) {
        TermTable terms = search.terms();
        var read = new Harvest(terms);
        search.attempt(
                () -> reader.read(entities.stream().mapToInt(terms::number).toArray(), Kind.LABEL, read));
        Comparator<Triple> worseFirst = Comparator.<Triple, Boolean>comparing(
                        label -> label.getObject().getLiteralLanguage().matches("|en(-.*)?"))
                .thenComparing(label -> -Kind.LABEL.predicates().indexOf(label.getPredicate()))
                .thenComparing(label -> label.getObject().getLiteralLexicalForm());
        Map<Node, String> labels = new HashMap<>();
        read.distinct().stream()
                .map(said -> Edge.of(said, terms).triple())
                .sorted(worseFirst)
                .forEach(label ->
                        labels.put(label.getSubject(), label.getObject().getLiteralLexicalForm()));
        return labels;
    }
}
