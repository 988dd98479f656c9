package org.kith.bench;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Iterator;
import java.util.function.BiConsumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.Binding;

/** What an answer is compared by: its number of rows, and a sum over them that ignores order and blank node labels. */
record Digest(long rows, long sum) {
    static Digest of(Iterator<Binding> rows) {
        return of(rows, (row, terms) -> row.forEach((variable, term) -> terms.accept(variable.getName(), text(term))));
    }

    /** @param reader gives a row's variables, each with its IRI, its lexical form, or nothing for a blank node */
    static <R> Digest of(Iterator<R> rows, BiConsumer<R, BiConsumer<String, String>> reader) {
        long count = 0;
        long sum = 0;
        long[] row = new long[1];
        for (; rows.hasNext(); count++) {
            row[0] = 0;
            reader.accept(
                    rows.next(),
                    (variable, text) -> row[0] += HashCommon.mix(((long) variable.hashCode() << 32) + text.hashCode()));
            sum += HashCommon.mix(row[0]);
        }
        return new Digest(count, sum);
    }

    private static String text(Node term) {
        return term.isURI() ? term.getURI() : term.isLiteral() ? term.getLiteralLexicalForm() : "";
    }
}
