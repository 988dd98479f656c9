package org.kith.storage.sparql.exec;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.NodeValue;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/**
 * EXISTS or NOT EXISTS, decided for a block by solving the pattern once for all the distinct values that its rows
 * give to the variables that the pattern mentions.
 */
public record Exists(Var result, boolean negated, Operator pattern, Set<Var> mentioned) {
    /** The rows in order, each with the result bound. */
    List<Binding> decide(List<Binding> block, Scope scope) {
        List<Binding> decided = new ArrayList<>(block);
        Rows.byBound(block, mentioned).forEach((fixed, group) -> {
            List<Binding> seeds = SemiJoin.seeds(Lists.transform(group, block::get), fixed);
            Set<List<Node>> found = new HashSet<>();
            try (MemoryBudget memory = scope.memory().part()) {
                Scope inner = scope.fixing(fixed).inAnyOrder().charging(memory);
                Iterator<Binding> solutions = pattern.solve(seeds, seeds.size() == 1 ? inner.wantingFew() : inner);
                while (found.size() < seeds.size() && solutions.hasNext()) {
                    found.add(Rows.values(solutions.next(), fixed));
                }
            }
            for (int i : group) {
                boolean holds = found.contains(Rows.values(block.get(i), fixed)) != negated;
                decided.set(
                        i,
                        BindingFactory.binding(
                                block.get(i),
                                result,
                                NodeValue.booleanReturn(holds).asNode()));
            }
        });
        return decided;
    }
}
