package org.kith.storage.sparql.exec;

import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.kith.storage.sparql.row.Rows;

/** An operator that takes a row's values straight into its lookups, and so joins without seeds. */
interface Leaf extends Operator {
    /** The join with rows that all bind the same ones of this operator's variables. */
    Iterator<Joined> extend(List<Binding> rows, Scope scope);

    @Override
    default Set<Var> keys() {
        return variables();
    }

    @Override
    default Iterator<Binding> solve(List<Binding> seeds, Scope scope) {
        return join(seeds.iterator(), scope);
    }

    @Override
    default Iterator<Joined> matches(List<Binding> block, Scope scope) {
        Collection<List<Integer>> groups = Rows.byBound(block, variables()).values();
        if (groups.size() == 1) {
            return extend(block, scope);
        }
        return Rows.flatMap(
                groups.iterator(),
                group -> Rows.map(
                        extend(Lists.transform(group, block::get), scope),
                        joined -> new Joined(group.get(joined.origin()), joined.row())));
    }
}
