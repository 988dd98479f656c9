package org.kith.storage.sparql.function;

import com.google.common.collect.ComparisonChain;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.NodeValueSortKey;
import org.apache.jena.sparql.util.NodeCmp;
import org.jspecify.annotations.Nullable;

/**
 * A term's place in the order of ORDER BY, MIN and MAX. Unlike Jena's, this order is total: terms go by their kind, and
 * within a kind by one exact number or else by their text. It agrees with the standard's {@code <}.
 *
 * @param term {@link Node#ANY} if unbound
 * @param number the value of a number or truth, or a time's or duration's seconds
 * @param collated what {@code afn:collation} has made
 */
public record SortKey(
        Kind kind,
        Node term,
        @Nullable BigDecimal number,
        @Nullable NodeValueSortKey collated) implements Comparable<SortKey> {
    /** Where the standard is silent, the kinds stand as in Jena. */
    public enum Kind {
        UNBOUND,
        BLANK,
        IRI,
        STRING,
        TAGGED_STRING,
        MINUS_INFINITY,
        NUMBER,
        INFINITY,
        NOT_A_NUMBER,
        BOOLEAN,
        DATE_TIME,
        DATE,
        TIME,
        DURATION,
        COLLATED,
        OTHER_LITERAL,
        TRIPLE
    }

    /** Null stands for an unbound variable or an error. */
    public static SortKey of(@Nullable Node term) {
        if (term == null || term.equals(Node.ANY)) {
            return byText(Kind.UNBOUND, Node.ANY);
        }
        if (!term.isLiteral()) {
            return byText(term.isBlank() ? Kind.BLANK : term.isURI() ? Kind.IRI : Kind.TRIPLE, term);
        }
        if (!term.getLiteralLanguage().isEmpty()) {
            return byText(Kind.TAGGED_STRING, term);
        }
        if (term.getLiteralDatatype().equals(XSDDatatype.XSDstring)) {
            return byText(Kind.STRING, term);
        }
        Kind temporal = Timeline.kind(term);
        if (temporal == null) {
            return ofValue(NodeValue.makeNode(term), term);
        }
        BigDecimal seconds = Timeline.seconds(term);
        return new SortKey(seconds == null ? Kind.OTHER_LITERAL : temporal, term, seconds, null);
    }

    public static SortKey ofCollated(NodeValueSortKey value) {
        return new SortKey(Kind.COLLATED, value.asNode(), null, value);
    }

    private static SortKey ofValue(NodeValue value, Node term) {
        if (value.isDecimal()) {
            return new SortKey(Kind.NUMBER, term, value.getDecimal(), null);
        }
        if (value.isNumber()) {
            double number = value.getDouble();
            return Double.isFinite(number)
                    ? new SortKey(Kind.NUMBER, term, new BigDecimal(number), null)
                    : new SortKey(
                            Double.isNaN(number) ? Kind.NOT_A_NUMBER : number < 0 ? Kind.MINUS_INFINITY : Kind.INFINITY,
                            term,
                            BigDecimal.ZERO,
                            null);
        }
        if (value.isBoolean()) {
            return new SortKey(Kind.BOOLEAN, term, value.getBoolean() ? BigDecimal.ONE : BigDecimal.ZERO, null);
        }
        return byText(value.isString() ? Kind.STRING : Kind.OTHER_LITERAL, term);
    }

    private static SortKey byText(Kind kind, Node term) {
        return new SortKey(kind, term, null, null);
    }

    /** Zero for two spellings of one value, such as 1 and 1.0. */
    public int compareValue(SortKey other) {
        if (kind != other.kind) {
            return kind.compareTo(other.kind);
        }
        if (number != null) {
            return number.compareTo(other.number);
        }
        if (collated != null && other.collated != null) {
            int locales = collated.getCollation().compareTo(other.collated.getCollation());
            return locales != 0 ? locales : collated.compareTo(other.collated);
        }
        if (kind == Kind.STRING) {
            return term.getLiteralLexicalForm().compareTo(other.term.getLiteralLexicalForm());
        }
        return kind == Kind.TRIPLE ? compareParts(other) : compareText(term, other.term);
    }

    private int compareParts(SortKey other) {
        for (int i = 0; i < 3; i++) {
            int order = of(parts(term).get(i)).compareValue(of(parts(other.term).get(i)));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static List<Node> parts(Node tripleTerm) {
        Triple triple = tripleTerm.getTriple();
        return List.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    }

    /** Zero only for the same term. */
    @Override
    public int compareTo(SortKey other) {
        int order = compareValue(other);
        return order != 0 ? order : compareText(term, other.term);
    }

    /** A total order on rows of the same length that looks at no values, and so is quick. */
    public static int compareText(List<Node> a, List<Node> b) {
        for (int i = 0; i < a.size(); i++) {
            int order = compareText(a.get(i), b.get(i));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static int compareText(Node a, Node b) {
        if (a.equals(b)) {
            return 0;
        }
        if (a.equals(Node.ANY) || b.equals(Node.ANY)) {
            return a.equals(Node.ANY) ? -1 : 1;
        }
        if (a.isLiteral() && b.isLiteral()) {
            // Jena throws for two strings that differ in their base direction alone.
            return ComparisonChain.start()
                    .compare(a.getLiteralLanguage(), b.getLiteralLanguage(), String.CASE_INSENSITIVE_ORDER)
                    .compare(a.getLiteralLexicalForm(), b.getLiteralLexicalForm())
                    .compare(a.getLiteralDatatypeURI(), b.getLiteralDatatypeURI())
                    .compare(a.getLiteralLanguage(), b.getLiteralLanguage())
                    .compare(
                            Objects.toString(a.getLiteralBaseDirection(), ""),
                            Objects.toString(b.getLiteralBaseDirection(), ""))
                    .result();
        }
        return a.isTripleTerm() && b.isTripleTerm() ? compareText(parts(a), parts(b)) : NodeCmp.compareRDFTerms(a, b);
    }
}
