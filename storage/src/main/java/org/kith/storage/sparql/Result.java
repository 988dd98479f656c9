package org.kith.storage.sparql;

import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/** A query's whole answer. */
public sealed interface Result {
    /** The answer to SELECT. A row binds some of the variables, and no others. */
    record Rows(List<Var> variables, List<Binding> rows) implements Result {}

    /** The answer to ASK. */
    record Truth(boolean value) implements Result {}

    /** The answer to CONSTRUCT and DESCRIBE. */
    record Triples(Graph graph) implements Result {}
}
