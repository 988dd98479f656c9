package org.kith.storage.sparql.update;

import com.google.common.collect.Multimaps;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.request.Target;
import org.apache.jena.sparql.modify.request.UpdateAdd;
import org.apache.jena.sparql.modify.request.UpdateBinaryOp;
import org.apache.jena.sparql.modify.request.UpdateCreate;
import org.apache.jena.sparql.modify.request.UpdateDataDelete;
import org.apache.jena.sparql.modify.request.UpdateDataInsert;
import org.apache.jena.sparql.modify.request.UpdateDeleteWhere;
import org.apache.jena.sparql.modify.request.UpdateDropClear;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateModify;
import org.apache.jena.sparql.modify.request.UpdateMove;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.apache.jena.update.Update;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.sparql.exec.Limits;
import org.kith.storage.sparql.exec.Operator;
import org.kith.storage.sparql.plan.Evaluator;
import org.kith.storage.sparql.plan.Planner;
import org.kith.storage.sparql.row.Footprint;
import org.kith.storage.sparql.row.MemoryBudget;
import org.kith.storage.sparql.row.Rows;

/** Carries out the operations of one update on a {@link PendingChanges}. A graph exists for as long as it has a triple. */
public final class UpdateEvaluator {
    private final PendingChanges draft;
    private final Templates templates;
    private final Limits limits;

    public UpdateEvaluator(PendingChanges draft, Supplier<String> blankScope, Limits limits) {
        this.limits = limits;
        this.draft = draft;
        templates = new Templates(blankScope, limits.memory());
    }

    /** Refuses what would be refused later, before any work is done. */
    public static void check(Update update, Planner planner) {
        if (update instanceof UpdateLoad) {
            throw new KithException(
                    "LOAD is refused: an update opens no file and no URL; fetch the data, and use the load command");
        }
        if (update instanceof UpdateModify modify) {
            planner.plan(select(modify.getWherePattern()));
        }
    }

    public void apply(Update update) {
        check(update, new Planner());
        if (update instanceof UpdateDataInsert data) {
            draft.insert(templates.fill(data.getQuads(), Operator.UNIT, Quad.defaultGraphIRI));
        } else if (update instanceof UpdateDataDelete data) {
            draft.delete(templates.fill(data.getQuads(), Operator.UNIT, Quad.defaultGraphIRI));
        } else if (update instanceof UpdateDeleteWhere where) {
            List<Binding> rows = solve(select(pattern(where.getQuads())), null);
            draft.delete(templates.fill(where.getQuads(), rows, Quad.defaultGraphIRI));
        } else if (update instanceof UpdateModify modify) {
            modify(modify);
        } else if (update instanceof UpdateDropClear clear) {
            graphs(clear.getTarget()).forEach(graph -> draft.delete(quads(graph, graph)));
        } else if (update instanceof UpdateBinaryOp transfer) {
            transfer(transfer);
        } else if (update instanceof UpdateCreate create
                && !create.isSilent()
                && draft.graphs().contains(create.getGraph())) {
            throw new KithException("the graph " + NodeFmtLib.strNT(create.getGraph())
                    + " exists already; write CREATE SILENT if that is fine");
        }
    }

    private void modify(UpdateModify modify) {
        Query query = select(modify.getWherePattern());
        modify.getUsing().forEach(graph -> query.addGraphURI(graph.getURI()));
        modify.getUsingNamed().forEach(graph -> query.addNamedGraphURI(graph.getURI()));
        Node with = modify.getWithIRI();
        List<Binding> rows = solve(query, query.hasDatasetDescription() ? null : with);
        Node graph = with == null ? Quad.defaultGraphIRI : with;
        draft.delete(templates.fill(modify.getDeleteQuads(), rows, graph));
        draft.insert(templates.fill(modify.getInsertQuads(), rows, graph));
    }

    /** ADD, COPY and MOVE. A mistyped source must not empty the destination. */
    private void transfer(UpdateBinaryOp transfer) {
        Node from = graphs(transfer.getSrc()).get(0);
        Node to = graphs(transfer.getDest()).get(0);
        if (from.equals(to)) {
            return;
        }
        Set<Quad> copies = quads(from, to);
        if (copies.isEmpty() && !Quad.isDefaultGraph(from)) {
            if (transfer.isSilent()) {
                return;
            }
            throw new KithException(
                    "there is no graph " + NodeFmtLib.strNT(from) + "; check its name, or write SILENT");
        }
        if (!(transfer instanceof UpdateAdd)) {
            draft.delete(quads(to, to));
        }
        draft.insert(copies);
        if (transfer instanceof UpdateMove) {
            draft.delete(quads(from, from));
        }
    }

    private List<Node> graphs(Target target) {
        if (target.isAll()) {
            return Stream.concat(Stream.of(Quad.defaultGraphIRI), draft.graphs().stream())
                    .toList();
        }
        if (target.isAllNamed()) {
            return draft.graphs();
        }
        return List.of(target.isDefault() ? Quad.defaultGraphIRI : Templates.writable(target.getGraph()));
    }

    /** The triples of one graph, as quads of another. */
    private Set<Quad> quads(Node from, Node in) {
        try (MemoryBudget memory = limits.memory().part()) {
            Iterator<Quad> quads =
                    Rows.map(draft.find(from, List.of(Triple.ANY)), match -> Quad.create(in, match.triple()));
            return new LinkedHashSet<>(memory.hold(quads, Footprint::of));
        }
    }

    private List<Binding> solve(Query query, @Nullable Node with) {
        return Evaluator.evaluate(
                query,
                draft,
                limits,
                templates::adopt,
                (plan, scope) -> scope.memory()
                        .hold(
                                plan.solve(
                                        Operator.UNIT,
                                        with == null ? scope : scope.in(List.of(Templates.writable(with)))),
                                Footprint::of));
    }

    private static Query select(Element pattern) {
        Query query = new Query();
        query.setQuerySelectType();
        query.setQueryResultStar(true);
        query.setQueryPattern(pattern);
        return query;
    }

    private static Element pattern(List<Quad> quads) {
        ElementGroup all = new ElementGroup();
        Multimaps.index(quads, Quad::getGraph).asMap().forEach((graph, some) -> {
            ElementPathBlock block = new ElementPathBlock();
            some.forEach(quad -> block.addTriple(quad.asTriple()));
            all.addElement(Quad.isDefaultGraph(graph) ? block : new ElementNamedGraph(graph, block));
        });
        return all;
    }
}
