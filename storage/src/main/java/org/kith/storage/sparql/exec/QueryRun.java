package org.kith.storage.sparql.exec;

import com.google.common.base.Equivalence;
import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.apache.jena.sparql.util.Context;
import org.kith.storage.sparql.function.Functions;
import org.kith.storage.sparql.row.Footprint;

/** What one evaluation of a query shares: its dataset, its lookups, and what expressions need. */
public final class QueryRun {
    private final Query query;
    private final PatternLookups lookups;
    private final Limits limits;
    private final FunctionEnv functions;
    private final Supplier<Set<Node>> namedGraphs;
    private final Map<List<Object>, List<Binding>> wholes = new HashMap<>();
    private final IdentityHashMap<Operator, PatternLookups> ordered = new IdentityHashMap<>();
    private final IdentityHashMap<Conjunction, List<Operator>> joinOrders = new IdentityHashMap<>();
    private final Consumer<Node> minted;

    /** @param minted told of the blank nodes that the query's expressions make */
    public QueryRun(Query query, PatternLookups lookups, Limits limits, Consumer<Node> minted) {
        this.minted = minted;
        this.query = query;
        this.lookups = lookups;
        this.limits = limits;
        Context context = ARQ.getContext().copy();
        Context.setCurrentDateTime(context);
        FunctionRegistry.set(context, new Functions());
        this.functions = new FunctionEnvBase(context);
        this.namedGraphs = Suppliers.memoize(() -> new LinkedHashSet<>(
                query.hasDatasetDescription() ? iris(query.getNamedGraphURIs()) : lookups.graphs()));
    }

    /** The scope of the whole query. FROM only picks among the source's graphs. */
    public Scope scope() {
        List<Node> graphs = !query.hasDatasetDescription()
                ? List.of(Quad.defaultGraphIRI)
                : iris(query.getGraphURIs()).stream()
                        .flatMap(name -> (Quad.isUnionGraph(name) ? lookups.graphs() : List.of(name)).stream())
                        .distinct()
                        .toList();
        return new Scope(this, graphs, Set.of(), limits.block(), lookups, limits.memory());
    }

    private static List<Node> iris(List<String> names) {
        return names.stream().map(NodeFactory::createURI).toList();
    }

    Set<Node> namedGraphs() {
        return namedGraphs.get();
    }

    void minted(Node blank) {
        minted.accept(blank);
    }

    /** The order in which each join took its operands when it was first solved. */
    public IdentityHashMap<Conjunction, List<Operator>> joinOrders() {
        return joinOrders;
    }

    PatternLookups lookups() {
        return lookups;
    }

    /** The lookups beneath an operator that needs its input in a stable order. */
    PatternLookups orderedLookups(Operator reader) {
        return ordered.computeIfAbsent(reader, unused -> lookups.freshAndOrdered());
    }

    int block() {
        return limits.block();
    }

    FunctionEnv functions() {
        return functions;
    }

    /** All solutions of an operator, evaluated once however many blocks are joined with them. */
    List<Binding> whole(Operator operator, Scope scope) {
        List<Object> key = List.of(Equivalence.identity().wrap(operator), scope.graphs());
        List<Binding> rows = wholes.get(key);
        if (rows == null) {
            rows = limits.memory().hold(operator.solve(Operator.UNIT, scope.wantingAll()), Footprint::of);
            wholes.put(key, rows);
        }
        return rows;
    }
}
