package org.kith.storage.sparql.exec;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** OPTIONAL: joins a block, and then passes on the rows that found no partner. */
public record LeftJoin(Operator input, Operator optional, List<Expression> conditions) implements Unary {
    @Override
    public Set<Var> variables() {
        return Sets.union(input.variables(), optional.variables()).immutableCopy();
    }

    @Override
    public Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return scope.inBlocks(input.solve(seeds, scope), block -> {
            BitSet matched = new BitSet();
            Iterator<Binding> extended = Rows.map(satisfying(optional.matches(block, scope), scope), joined -> {
                matched.set(joined.origin());
                return joined.row();
            });
            return Iterators.concat(
                    extended,
                    Rows.later(() -> IntStream.range(0, block.size())
                            .filter(i -> !matched.get(i))
                            .mapToObj(block::get)
                            .iterator()));
        });
    }

    private Iterator<Joined> satisfying(Iterator<Joined> candidates, Scope scope) {
        Iterator<Joined> passed = candidates;
        for (Expression condition : conditions) {
            passed = Rows.flatMap(scope.blocks(passed, Joined::row), block -> {
                List<Binding> prepared = condition.prepare(Lists.transform(block, Joined::row), scope);
                return IntStream.range(0, block.size())
                        .filter(i -> condition.holds(prepared.get(i), scope))
                        .mapToObj(block::get)
                        .iterator();
            });
        }
        return passed;
    }
}
