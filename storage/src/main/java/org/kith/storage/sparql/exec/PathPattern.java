package org.kith.storage.sparql.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.path.Path;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/**
 * A property path between two terms, searched from all of a block's bound ends at once.
 *
 * @param inGraph variables that the enclosing pattern binds only to nodes of the graph
 */
public record PathPattern(Node subject, Path path, Node object, Set<Var> inGraph) implements Leaf {
    private static final double GROWTH = 10;

    @Override
    public Set<Var> variables() {
        return Rows.variables(subject, object);
    }

    @Override
    public double size(Scope scope) {
        if (variables().size() == 2 && PathSearch.mayBeEmpty(path)) {
            return GROWTH * scope.lookups().estimate(Triple.ANY);
        }
        double edges = 1
                + PathSearch.templates(path).stream()
                        .mapToDouble(scope.lookups()::estimate)
                        .sum();
        return subject.isVariable() && object.isVariable() ? GROWTH * edges : Math.sqrt(edges);
    }

    @Override
    public Iterator<Joined> extend(List<Binding> rows, Scope scope) {
        MemoryBudget memory = scope.memory().part();
        Scope own = scope.charging(memory);
        Set<Node> subjects = values(rows, subject);
        Set<Node> objects = values(rows, object);
        boolean forward = objects.isEmpty() || (!subjects.isEmpty() && subjects.size() <= objects.size());
        if (!subjects.isEmpty() || !objects.isEmpty()) {
            return memory.closedAfter(search(rows, forward ? subjects : objects, forward, false, own));
        }
        // With both ends free the starts come in blocks, so that a reader who stops early has caused little work.
        Iterator<List<Node>> starts =
                own.blocks(new PathSearch(own).possibleStarts(path), start -> BindingFactory.empty());
        return memory.closedAfter(Rows.flatMap(starts, some -> {
            MemoryBudget block = memory.part();
            return block.closedAfter(search(rows, new LinkedHashSet<>(some), true, true, own.charging(block)));
        }));
    }

    private Iterator<Joined> search(List<Binding> rows, Set<Node> starts, boolean forward, boolean free, Scope scope) {
        PathSearch search = new PathSearch(scope);
        // Between two variables a path of no steps matches only nodes of the graph, not whatever a row brings.
        boolean checked =
                !free && PathSearch.mayBeEmpty(path) && isUnchecked(subject, scope) && isUnchecked(object, scope);
        Node from = forward ? subject : object;
        Node to = forward ? object : subject;
        if (rows.size() == 1 && !free && !checked && PathSearch.isClosure(path)) {
            Binding row = rows.get(0);
            Iterator<Joined> matches = Rows.mapSome(search.reachable(Rows.value(row, from), path, forward), end -> {
                Binding joined = Rows.bind(row, to, end);
                return joined == null ? null : new Joined(0, joined);
            });
            return Rows.value(row, to).equals(Node.ANY) ? matches : Iterators.limit(matches, 1);
        }
        Function<Node, List<Node>> ends = search.from(starts, path, forward);
        Set<Node> valid = checked ? search.inGraph(starts) : starts;
        ListMultimap<Node, Integer> origins =
                Multimaps.index(IntStream.range(0, rows.size()).iterator(), i -> Rows.value(rows.get(i), from));
        return Rows.flatMap(valid.iterator(), start -> {
            Multiset<Node> reached = LinkedHashMultiset.create(ends.apply(start));
            return Rows.flatMap(origins.get(free ? Node.ANY : start).iterator(), origin -> {
                Binding row = requireNonNull(Rows.bind(rows.get(origin), from, start));
                Node wanted = Rows.value(row, to);
                return wanted.equals(Node.ANY)
                        ? Rows.map(
                                reached.iterator(),
                                end -> new Joined(origin, BindingFactory.binding(row, (Var) to, end)))
                        : Collections.nCopies(reached.count(wanted), new Joined(origin, row))
                                .iterator();
            });
        });
    }

    private boolean isUnchecked(Node end, Scope scope) {
        return end instanceof Var variable
                && !inGraph.contains(variable)
                && !scope.outer().contains(variable);
    }

    private static Set<Node> values(List<Binding> rows, Node term) {
        Set<Node> values = new LinkedHashSet<>(Lists.transform(rows, row -> Rows.value(row, term)));
        values.remove(Node.ANY);
        return values;
    }
}
