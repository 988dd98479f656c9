package org.kith.storage.association;

import com.google.common.collect.Comparators;
import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import java.util.Arrays;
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
import org.kith.overlay.node.Registry.TaskId;
import org.kith.overlay.rpc.RemoteTask;
import org.kith.storage.association.graph.EdgeBuffer;
import org.kith.storage.association.graph.LocalGraph;
import org.kith.storage.association.graph.TermTable;
import org.kith.storage.association.graph.TripleKind;
import org.kith.storage.association.search.EntityReader;
import org.kith.storage.association.search.SearchContext;
import org.kith.storage.association.search.SearchNode;
import org.kith.storage.index.layout.TermUsage;
import org.kith.storage.term.Terms;

/** Finds terms by their labels and local names. Labels are not published for this: every knowledge base is asked. */
final class NameLookup {
    private static final int SUGGESTIONS = 5;
    private static final int MOST_CANDIDATES = 10;

    /**
     * A label on this many terms is ambiguous even if they are aliases. A knowledge base returns no more than these.
     */
    private static final int MOST_NAMESAKES = 1000;

    record Sought(String text) {}

    record Candidate(ByteString term, int likeness) {}

    record Candidates(List<Candidate> best) {}

    private static final RemoteTask<Sought, Candidates> FIND =
            RemoteTask.of(TaskId.NAME_FIND, Sought.class, Candidates.class);

    private static final Comparator<Candidate> BEST_FIRST = Comparator.comparingInt(Candidate::likeness)
            .reversed()
            .thenComparing(Candidate::term, ByteString.unsignedLexicographicalComparator());

    private NameLookup() {}

    static void offer(SearchNode searchNode) {
        searchNode.offer(FIND, (job, sought) -> searchNode.graph().use(job, graph -> candidates(graph, sought.text)));
    }

    private static Candidates candidates(LocalGraph graph, String text) {
        var likeness = new TextSimilarity(text);
        TermTable terms = graph.terms();
        int[] scores = new int[terms.size()];
        for (int number = 0; number < scores.length; number++) {
            Node term = terms.term(number);
            if (term.isURI()) {
                for (String name : LocalNames.comparableTo(text, term.getURI())) {
                    scores[number] = Math.max(scores[number], likeness.ofName(name));
                }
            }
        }
        graph.forEach(
                TripleKind.LABEL,
                (subject, predicate, label) -> scores[subject] = Math.max(
                        scores[subject], likeness.ofLabel(terms.term(label).getLiteralLexicalForm())));
        long namesakes = Arrays.stream(scores)
                .filter(score -> score >= TextSimilarity.SAME)
                .count();
        int most = (int) Math.min(MOST_NAMESAKES, Math.max(MOST_CANDIDATES, namesakes));
        return new Candidates(IntStream.range(0, scores.length)
                .filter(term -> scores[term] >= TextSimilarity.FAINT)
                .mapToObj(term -> new Candidate(Terms.toByteString(terms.term(term)), scores[term]))
                .collect(Comparators.least(most, BEST_FIRST)));
    }

    /**
     * Numbers and locates some terms, of which the literals are labels.
     *
     * @throws UnknownTermException unless each is known, or may be known to a peer that is silent
     */
    static int[] resolve(SearchContext search, EntityReader reader, List<Node> given) {
        return resolve(search, reader, given, false).stream()
                .mapToInt(names -> names[0])
                .toArray();
    }

    /**
     * As {@code resolve} above, but returns all the terms that each name stands for.
     *
     * @param sameAs whether a label may be on several terms, provided that owl:sameAs makes them one entity
     */
    static List<int[]> resolve(SearchContext search, EntityReader reader, List<Node> given, boolean sameAs) {
        List<int[]> resolved = given.stream()
                .map(term -> term.isLiteral()
                        ? named(search, reader, term, sameAs)
                        : new int[] {search.terms().number(term)})
                .toList();
        int[] terms = resolved.stream().flatMapToInt(Arrays::stream).toArray();
        reader.locate(terms);
        for (int term : terms) {
            TermUsage found = reader.whereabouts(term);
            if (found.asEntity() + found.asPredicate() == 0
                    && search.job().gaps().isEmpty()) {
                Node unknown = search.terms().term(term);
                List<Candidate> near =
                        unknown.isURI() ? find(search, reader, LocalNames.last(unknown.getURI())) : List.of();
                throw new UnknownTermException(
                        unknown, UnknownTermException.Fault.UNKNOWN, terms(near, SUGGESTIONS), List.of());
            }
        }
        return resolved;
    }

    private static int[] named(SearchContext search, EntityReader reader, Node label, boolean sameAs) {
        List<Candidate> all = find(search, reader, label.getLiteralLexicalForm());
        int[] best = all.stream()
                .filter(one -> one.likeness >= TextSimilarity.SAME && one.likeness == all.get(0).likeness)
                .mapToInt(one -> search.terms().number(Terms.decode(one.term)))
                .toArray();
        if (best.length == 0) {
            throw new UnknownTermException(
                    label,
                    UnknownTermException.Fault.UNKNOWN,
                    terms(all, SUGGESTIONS),
                    search.job().gaps());
        }
        int[] entities = sameAs && best.length > 1 && best.length < MOST_NAMESAKES
                ? Aliases.distinctEntities(search, reader, best)
                : best;
        if (entities.length > 1) {
            throw new UnknownTermException(
                    label,
                    UnknownTermException.Fault.AMBIGUOUS,
                    Arrays.stream(entities)
                            .limit(MOST_CANDIDATES)
                            .mapToObj(search.terms()::term)
                            .toList(),
                    search.job().gaps());
        }
        return best;
    }

    private static List<Candidate> find(SearchContext search, EntityReader reader, String text) {
        Map<Long, Sought> questions = Maps.toMap(reader.everyBase(), base -> new Sought(text));
        Set<ByteString> seen = new HashSet<>();
        return search.await(() -> search.searchNode().bases().ask(search.job(), FIND, questions)).values().stream()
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

    static Map<Node, String> labels(SearchContext search, EntityReader reader, Collection<Node> entities) {
        TermTable terms = search.terms();
        var read = new EdgeBuffer(terms);
        search.attempt(
                () -> reader.read(entities.stream().mapToInt(terms::number).toArray(), TripleKind.LABEL, read));
        Comparator<Triple> worseFirst = Comparator.<Triple, Boolean>comparing(
                        label -> label.getObject().getLiteralLanguage().matches("|en(-.*)?"))
                .thenComparing(label -> -TripleKind.LABEL.predicates().indexOf(label.getPredicate()))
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
