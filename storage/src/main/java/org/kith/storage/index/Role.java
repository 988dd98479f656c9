package org.kith.storage.index;

import java.util.List;
import java.util.Locale;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.kith.overlay.Internal;
import org.kith.overlay.node.Registry.KeySpace;

/** The place of a term in a triple. Every quad is stored three times, under the key of each. */
public enum Role {
    SUBJECT(0, 1, 2),
    PREDICATE(1, 0, 2),
    OBJECT(2, 1, 0);

    @Internal
    public static final List<Role> ALL = List.of(values());

    /** An entry's terms are subject (0), predicate (1), object (2) and graph (3) in the order of its role. */
    @Internal
    public static final int TERMS = 4;

    private final int first;
    private final int second;
    private final int third;

    Role(int first, int second, int third) {
        this.first = first;
        this.second = second;
        this.third = third;
    }

    /** Which of a quad's terms stands at a place of this role's entries. */
    @Internal
    public int term(int place) {
        return switch (place) {
            case 0 -> first;
            case 1 -> second;
            case 2 -> third;
            default -> place;
        };
    }

    /** At which place one of a quad's terms stands. Each order only swaps two terms, and so is its own inverse. */
    @Internal
    public int place(int term) {
        return term(term);
    }

    /** The three roles have consecutive ones. */
    @Internal
    public int keySpace() {
        return KeySpace.ENTRIES_BY_SUBJECT.number() + first;
    }

    @Internal
    public Node of(Triple triple) {
        return switch (this) {
            case SUBJECT -> triple.getSubject();
            case PREDICATE -> triple.getPredicate();
            case OBJECT -> triple.getObject();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
