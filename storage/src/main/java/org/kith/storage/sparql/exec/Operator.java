package org.kith.storage.sparql.exec;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.kith.storage.sparql.row.Rows;

/**
 * A node of a plan. Its solutions are those of the SPARQL algebra, evaluated bottom-up. Bindings pass sideways only as
 * a restriction on variables that every solution binds, which cannot change an answer whatever the operator holds.
 */
public interface Operator {
    /** One empty seed, which restricts nothing. */
    List<Binding> UNIT = List.of(BindingFactory.empty());

    /** The variables that a solution may bind. */
    Set<Var> variables();

    /** Variables that every solution binds, and by which the work can be restricted. */
    Set<Var> keys();

    /** Roughly how many solutions there are. */
    double size(Scope scope);

    /**
     * Lazily, the solutions that agree with one of the seeds.
     *
     * @param seeds distinct rows that all bind the same variables: some of the keys, and the scope's outer ones
     */
    Iterator<Binding> solve(List<Binding> seeds, Scope scope);

    /** The join of any rows with this operator, at the cost of one {@link #solve} for each block. */
    default Iterator<Binding> join(Iterator<Binding> rows, Scope scope) {
        return scope.inBlocks(rows, block -> Rows.map(matches(block, scope), Joined::row));
    }

    /** The join of one block, which also tells where each result came from. */
    default Iterator<Joined> matches(List<Binding> block, Scope scope) {
        return SemiJoin.matches(block, this, scope);
    }

    /** A result of a join, and the position in its block of the row that it extends. */
    record Joined(int origin, Binding row) {}
}
