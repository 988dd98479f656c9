package org.kith.shell.http;

import java.io.InputStream;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.SPARQL_Update;

/** Fuseki's update operation, which refuses every update. */
final class UpdateService extends SPARQL_Update {
    @Override
    protected void execute(HttpAction action, InputStream body) {
        throw Evaluation.failure(403, "this endpoint only reads; add data with the shell's load command");
    }
}
