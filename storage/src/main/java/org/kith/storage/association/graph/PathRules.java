package org.kith.storage.association.graph;

import java.util.BitSet;

/**
 * Which paths a search is after, by the numbers of its terms.
 *
 * @param k the most edges
 * @param directed whether edges are walked only from subject to object
 * @param sameAs whether the ends of an owl:sameAs edge are one entity
 * @param barredPredicates their edges do not count
 * @param barredEntities nor do theirs; the two ends are never barred
 */
public record PathRules(
        int from, int to, int k, boolean directed, boolean sameAs, BitSet barredPredicates, BitSet barredEntities) {
    public static PathRules of(int from, int to, int k, boolean directed, boolean sameAs) {
        return new PathRules(from, to, k, directed, sameAs, new BitSet(), new BitSet());
    }

    /** The same up to another length. What is barred stays shared. */
    public PathRules upTo(int length) {
        return new PathRules(from, to, length, directed, sameAs, barredPredicates, barredEntities);
    }

    public boolean allows(int subject, int predicate, int object) {
        return !barredPredicates.get(predicate) && allows(subject) && allows(object);
    }

    boolean allows(int entity) {
        return !barredEntities.get(entity) || entity == from || entity == to;
    }
}
