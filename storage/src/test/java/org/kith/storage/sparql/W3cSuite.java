package org.kith.storage.sparql;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.ResultSetFactory;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.resultset.RDFInput;
import org.apache.jena.sparql.resultset.ResultsCompare;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.sparql.vocabulary.ResultSetGraphVocab;
import org.apache.jena.update.UpdateAction;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.update.UpdateRequest;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.kith.storage.read.SharedData;
import org.kith.storage.text.TextFile;

/** Runs the W3C SPARQL 1.0 and 1.1 evaluation tests, but for entailment, SERVICE and LOAD, on any store. */
public final class W3cSuite {
    private static final String MANIFEST = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
    private static final String QUERY = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
    private static final String UPDATE = "http://www.w3.org/2009/sparql/tests/test-update#";

    /** The names of the tests, by how they went. Those that plain Jena fails too are kept apart. */
    public record Outcome(List<String> passed, List<String> failed, List<String> failedByJenaToo) {}

    private W3cSuite() {}

    /** The store answers a query from a dataset. */
    public static Outcome queries(BiFunction<Query, DatasetGraph, Result> store) {
        Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Resource test : tests(
                "QueryEvaluationTest", "sparql10/manifest-evaluation.ttl", "sparql11/manifest-sparql11-query.ttl")) {
            Resource action = test.getPropertyResourceValue(property(MANIFEST + "action"));
            String expected = files(test, MANIFEST + "result").get(0);
            Query query = Sparql.parse(text(action, QUERY + "query"), PrefixMapping.Factory.create());
            DatasetGraph data = dataset(action, query);
            judge(
                    test,
                    isExpected(query, store.apply(query, data), expected),
                    () -> isExpected(query, Jena.run(query, data, true), expected),
                    outcome);
        }
        return outcome;
    }

    /** The store applies an update to a dataset, and gives the quads that it then holds. */
    public static Outcome updates(BiFunction<UpdateRequest, DatasetGraph, DatasetGraph> store) {
        Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Resource test : tests("UpdateEvaluationTest", "sparql11/manifest-sparql11-update.ttl")) {
            Resource action = test.getPropertyResourceValue(property(MANIFEST + "action"));
            String text = text(action, UPDATE + "request");
            if (UpdateFactory.create(text).getOperations().stream().noneMatch(UpdateLoad.class::isInstance)) {
                DatasetGraph expected = state(test.getPropertyResourceValue(property(MANIFEST + "result")));
                UpdateRequest request = Sparql.parseUpdate(text, PrefixMapping.Factory.create());
                DatasetGraph data = state(action);
                judge(
                        test,
                        IsoMatcher.isomorphic(store.apply(request, data), expected),
                        () -> {
                            UpdateAction.execute(request, data);
                            return IsoMatcher.isomorphic(data, expected);
                        },
                        outcome);
            }
        }
        return outcome;
    }

    private static void judge(Resource test, boolean passed, BooleanSupplier jenaPasses, Outcome outcome) {
        (passed ? outcome.passed() : jenaPasses.getAsBoolean() ? outcome.failed() : outcome.failedByJenaToo())
                .add(test.getURI().substring(test.getURI().indexOf('#') + 1));
    }

    private static List<Resource> tests(String type, String... manifests) {
        return Arrays.stream(manifests)
                .flatMap(manifest -> entries(
                        SharedData.path("w3c/sparql/" + manifest).toUri().toString()))
                .filter(test -> test.hasProperty(RDF.type, ResourceFactory.createResource(MANIFEST + type)))
                .toList();
    }

    private static Stream<Resource> entries(String manifest) {
        Model model = RDFParser.source(manifest).toModel();
        return Stream.concat(
                listed(model, "include").stream().flatMap(included -> entries(included.getURI())),
                listed(model, "entries").stream());
    }

    private static String text(Resource action, String property) {
        String file = files(action, property).get(0);
        return "BASE <" + file + "> " + TextFile.read(Path.of(URI.create(file)), warning -> {});
    }

    /** The dataset before or after an update. */
    private static DatasetGraph state(Resource state) {
        DatasetGraph data = Jena.dataset();
        files(state, UPDATE + "data").forEach(file -> RDFParser.source(file).parse(data));
        state.listProperties(property(UPDATE + "graphData"))
                .mapWith(Statement::getResource)
                .forEach(graph -> data.addGraph(
                        NodeFactory.createURI(
                                graph.getRequiredProperty(RDFS.label).getString()),
                        RDFParser.source(files(graph, UPDATE + "graph").get(0)).toGraph()));
        return data;
    }

    private static DatasetGraph dataset(Resource action, Query query) {
        DatasetGraph data = Jena.dataset();
        files(action, QUERY + "data")
                .forEach(file -> RDFParser.source(file).checking(false).parse(data));
        for (String file : ImmutableSet.copyOf(Iterables.concat(
                files(action, QUERY + "graphData"), query.getGraphURIs(), query.getNamedGraphURIs()))) {
            data.addGraph(
                    NodeFactory.createURI(file),
                    RDFParser.source(file).checking(false).toGraph());
        }
        return data;
    }

    private static boolean isExpected(Query query, Result result, String file) {
        boolean rdf = file.endsWith(".ttl") || file.endsWith(".rdf");
        Model model = rdf ? RDFParser.source(file).checking(false).toModel() : ModelFactory.createDefaultModel();
        if (result instanceof Result.Triples triples) {
            return triples.graph().isIsomorphicWith(model.getGraph());
        }
        if (result instanceof Result.Truth truth) {
            return truth.value()
                    == (rdf
                            ? model.containsLiteral(null, ResultSetGraphVocab.p_boolean, true)
                            : ResultSetMgr.readBoolean(file));
        }
        Result.Rows rows = (Result.Rows) result;
        RowSet expected = RowSet.adapt(
                rdf ? RDFInput.fromRDF(model) : ResultSetFactory.result(file).getResultSet());
        List<Binding> wanted = expected.stream().toList();
        // REDUCED may drop any number of repeats.
        RowSet left = rowSet(
                expected.getResultVars(),
                query.isReduced() ? wanted.stream().distinct().toList() : wanted);
        RowSet right = rowSet(
                rows.variables(),
                query.isReduced() ? rows.rows().stream().distinct().toList() : rows.rows());
        // The expected files write computed numbers in forms of their own, so Jena's runner too compares by value.
        return query.hasOrderBy()
                ? ResultsCompare.equalsByValueAndOrder(left, right)
                : ResultsCompare.equalsByValue(left, right);
    }

    private static RowSet rowSet(List<Var> variables, List<Binding> rows) {
        return RowSetStream.create(variables, rows.iterator());
    }

    private static List<Resource> listed(Model model, String name) {
        return model.listObjectsOfProperty(property(MANIFEST + name)).toList().stream()
                .flatMap(list -> list.as(RDFList.class).asJavaList().stream())
                .map(RDFNode::asResource)
                .toList();
    }

    private static List<String> files(Resource resource, String property) {
        return resource.listProperties(property(property))
                .mapWith(Statement::getResource)
                .mapWith(Resource::getURI)
                .toList();
    }

    private static Property property(String iri) {
        return ResourceFactory.createProperty(iri);
    }
}
