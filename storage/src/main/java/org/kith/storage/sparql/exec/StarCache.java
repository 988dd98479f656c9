package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.QuadSource;
import org.kith.storage.sparql.source.QuadSource.Match;
import org.kith.storage.sparql.source.Star;

/**
 * What the latest {@link Star}s of one query have brought, by subject. The patterns of a star are then joined one by one
 * as ever, and find their matches here. Whatever is not here is looked up, so no answer depends on it.
 */
final class StarCache {
    private record Subject(Node graph, Node term) {}

    /** Without triples, the subject lacks a required arm of this star. */
    private record Known(Star star, @Nullable List<Triple> triples, long bytes) {}

    private final QuadSource source;
    private final MemoryBudget memory;
    private final long mostBytes;
    private final Map<Subject, Known> known = new LinkedHashMap<>();
    private long bytes;

    StarCache(QuadSource source, MemoryBudget memory, long mostBytes) {
        this.source = source;
        this.memory = memory;
        this.mostBytes = mostBytes;
    }

    /** Fetches the star of each subject, unless it is here. Returns the subjects that lack a required arm. */
    Set<Node> fetch(Node graph, Set<Node> subjects, Star star) {
        Set<Node> failed = new HashSet<>();
        List<Node> asked = new ArrayList<>();
        for (Node subject : subjects) {
            Known before = known.get(new Subject(graph, subject));
            if (subject.isLiteral() || (before != null && before.triples == null && before.star.equals(star))) {
                failed.add(subject);
            } else if (before == null
                    || before.triples == null
                    || !star.arms().stream()
                            .allMatch(arm -> !arm.required() || before.star.covers(arm.predicate(), arm.object()))) {
                asked.add(subject);
            }
        }
        Star.Matches matches = asked.isEmpty() ? Star.Matches.NONE : source.stars(graph, asked, star);
        failed.addAll(matches.failed());
        for (Node subject : asked) {
            List<Triple> triples = matches.found().get(subject);
            if (triples != null || failed.contains(subject)) {
                keep(new Subject(graph, subject), star, triples);
            }
        }
        return failed;
    }

    private void keep(Subject subject, Star star, @Nullable List<Triple> triples) {
        long size = Footprint.ENTRY + Footprint.of(subject.term);
        for (Triple triple : triples == null ? List.<Triple>of() : triples) {
            size += Footprint.ENTRY + Footprint.of(triple.getObject());
        }
        Known replaced = known.remove(subject);
        long freed = replaced == null ? 0 : replaced.bytes;
        for (Iterator<Known> oldest = known.values().iterator();
                bytes - freed + size > mostBytes && oldest.hasNext(); ) {
            freed += oldest.next().bytes;
            oldest.remove();
        }
        memory.release(freed);
        memory.take(size);
        bytes += size - freed;
        known.put(subject, new Known(star, triples, size));
    }

    /** The matches that are here, and then what a function gives for the other patterns. */
    Iterator<Match> find(Node graph, List<Triple> patterns, Function<List<Triple>, Iterator<Match>> others) {
        if (known.isEmpty() || !patterns.get(0).getSubject().isConcrete()) {
            return others.apply(patterns);
        }
        List<Match> here = new ArrayList<>();
        List<Integer> missing = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            Triple pattern = patterns.get(i);
            Known star = known.get(new Subject(graph, pattern.getSubject()));
            if (star == null
                    || star.triples == null
                    || !star.star.covers(pattern.getPredicate(), pattern.getObject())) {
                missing.add(i);
                continue;
            }
            for (Triple triple : star.triples) {
                if (triple.getPredicate().equals(pattern.getPredicate())
                        && (!pattern.getObject().isConcrete()
                                || triple.getObject().equals(pattern.getObject()))) {
                    here.add(new Match(i, triple));
                }
            }
        }
        return missing.isEmpty()
                ? here.iterator()
                : Iterators.concat(
                        here.iterator(),
                        Rows.later(() -> Rows.map(
                                others.apply(missing.stream().map(patterns::get).toList()),
                                match -> new Match(missing.get(match.pattern()), match.triple()))));
    }
}
