package org.kith.storage.sparql.exec;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.kith.storage.sparql.exec.Operator.Joined;
import org.kith.storage.sparql.row.Rows;
import org.kith.storage.sparql.source.PushedFilter;

/** One triple pattern, looked up once for each distinct way that a block's rows fill it in. */
public record TriplePattern(Triple pattern, PushedFilter pushed) implements Leaf {
    /** The estimated selectivity of a pushed-down filter. */
    private static final double PASSING = 0.25;

    @Override
    public Set<Var> variables() {
        return Rows.variables(pattern.getSubject(), pattern.getPredicate(), pattern.getObject());
    }

    /** The pattern with only its constants. */
    public Triple template() {
        return filledIn(BindingFactory.empty());
    }

    /** Whether it may be an arm of a star around its subject. */
    public boolean fitsStar() {
        return pattern.getSubject().isVariable() && pattern.getPredicate().isURI();
    }

    private Triple filledIn(Binding row) {
        return Triple.create(
                Rows.value(row, pattern.getSubject()),
                Rows.value(row, pattern.getPredicate()),
                Rows.value(row, pattern.getObject()));
    }

    @Override
    public double size(Scope scope) {
        return scope.lookups().estimate(template()) * (pushed.isEmpty() ? 1 : PASSING);
    }

    @Override
    public Iterator<Joined> extend(List<Binding> rows, Scope scope) {
        Map<Triple, List<Integer>> asking = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            asking.computeIfAbsent(filledIn(rows.get(i)), unused -> new ArrayList<>(1))
                    .add(i);
        }
        List<List<Integer>> origins = List.copyOf(asking.values());
        return Rows.flatMap(
                scope.lookups().find(scope, template(), List.copyOf(asking.keySet()), scope.firstBlock(), pushed),
                match -> Rows.mapSome(origins.get(match.pattern()).iterator(), origin -> {
                    Binding row = Rows.bind(
                            rows.get(origin),
                            pattern.getSubject(),
                            match.triple().getSubject());
                    row = Rows.bind(row, pattern.getPredicate(), match.triple().getPredicate());
                    row = Rows.bind(row, pattern.getObject(), match.triple().getObject());
                    return row == null ? null : new Joined(origin, row);
                }));
    }
}
