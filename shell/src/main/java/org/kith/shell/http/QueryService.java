package org.kith.shell.http;

import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.SPARQLProtocol;
import org.apache.jena.fuseki.servlets.SPARQL_QueryDataset;
import org.apache.jena.query.Query;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.core.DatasetDescription;
import org.kith.storage.QueryOptions;
import org.kith.storage.sparql.Result;
import org.kith.storage.sparql.Sparql;

/** Fuseki's query operation with Kith's parser and engine. The answer is whole before its first byte is sent. */
final class QueryService extends SPARQL_QueryDataset {
    private final RequestRunner evaluation;

    QueryService(RequestRunner evaluation) {
        this.evaluation = evaluation;
    }

    @Override
    protected void execute(String text, HttpAction action) {
        Query query = evaluation.parse(action, () -> Sparql.parse(text, PrefixMapping.Factory.create()));
        DatasetDescription dataset = SPARQLProtocol.getProtocolDatasetDescription(action);
        if (dataset != null) {
            // The protocol's dataset takes the place of the query's.
            query.getGraphURIs().clear();
            query.getNamedGraphURIs().clear();
            dataset.getDefaultGraphURIs().forEach(query::addGraphURI);
            dataset.getNamedGraphURIs().forEach(query::addNamedGraphURI);
        }
        Result result = evaluation.run(action, peer -> peer.query(query, QueryOptions.DEFAULT));
        new ResultWriter(action).send(result, query.getPrologue());
    }
}
