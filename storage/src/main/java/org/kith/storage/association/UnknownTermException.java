package org.kith.storage.association;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.kith.overlay.KithException;
import org.kith.storage.association.search.InvalidSearch;

/** A search names a term that no knowledge base has, a label that is not that of just one term, or one term as both ends. */
public final class UnknownTermException extends KithException implements InvalidSearch {
    private static final long serialVersionUID = 1;

    enum Fault {
        UNKNOWN,
        AMBIGUOUS,
        TWICE
    }

    private final transient Node given;
    private final Fault fault;
    private final transient List<Node> suggestions;
    private final transient List<String> gaps;

    UnknownTermException(Node given, Fault fault, List<Node> suggestions, List<String> gaps) {
        super(describe(given, fault, suggestions, gaps, Node::toString));
        this.given = given;
        this.fault = fault;
        this.suggestions = suggestions;
        this.gaps = gaps;
    }

    /** Those that have the label or, if none has, those whose names are most like it. */
    public List<Node> suggestions() {
        return suggestions;
    }

    /** The complaint, with terms written as the caller likes. */
    public String describe(Function<Node, String> spelling) {
        return describe(given, fault, suggestions, gaps, spelling);
    }

    private static String describe(
            Node given, Fault fault, List<Node> suggestions, List<String> gaps, Function<Node, String> spelling) {
        String names = suggestions.stream().map(spelling).collect(Collectors.joining(", "));
        String label = given.isLiteral() ? "'" + given.getLiteralLexicalForm() + "'" : "";
        if (fault == Fault.TWICE) {
            return "both ends are " + spelling.apply(given) + "; name two different things";
        }
        if (fault == Fault.AMBIGUOUS) {
            return label + " names several things; choose from " + names;
        }
        if (suggestions.contains(given)) {
            return spelling.apply(given)
                    + " is in a knowledge base whose load is unfinished; wait for that, or run 'settle'";
        }
        return (given.isLiteral()
                        ? "nothing is called " + label
                        : "no knowledge base mentions " + spelling.apply(given))
                + (gaps.isEmpty() ? "" : " as far as is known (" + gaps.get(0) + ")")
                + (names.isEmpty()
                        ? "; check the spelling, and that its data is loaded"
                        : "; did you mean " + names + "?");
    }
}
