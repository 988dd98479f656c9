package org.kith.storage.sparql.exec;

import java.util.Set;
import org.apache.jena.sparql.core.Var;

/** An operator that works on the solutions of one input, and unless it says otherwise has the same shape. */
public interface Unary extends Operator {
    Operator input();

    @Override
    default Set<Var> variables() {
        return input().variables();
    }

    @Override
    default Set<Var> keys() {
        return input().keys();
    }

    @Override
    default double size(Scope scope) {
        return input().size(scope);
    }
}
