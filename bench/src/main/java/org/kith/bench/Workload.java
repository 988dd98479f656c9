package org.kith.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Files, and the SELECT queries to put to them. */
record Workload(String name, List<Path> files, List<Question> questions) {
    private static final int LUBM_QUERIES = 14;

    /** @param rdfs whether the answer includes what follows from the data under RDFS */
    record Question(String name, String text, boolean rdfs) {}

    static Workload named(String dataset, Inputs inputs) {
        if (!dataset.equals("lubm")) {
            return new Workload(
                    dataset,
                    inputs.files(dataset),
                    inputs.cases("queries", dataset).stream()
                            .map(entry -> new Question(
                                    entry.get("name").getAsString(),
                                    entry.get("query").getAsString(),
                                    false))
                            .toList());
        }
        List<Path> files = new ArrayList<>(inputs.files(dataset));
        files.add(inputs.path("data/rdf/lubm/univ-bench.ttl"));
        List<Question> questions = new ArrayList<>();
        // Ten of the fourteen have no rows without inference, so they are asked both ways.
        for (boolean rdfs : List.of(false, true)) {
            for (int number = 1; number <= LUBM_QUERIES; number++) {
                String text = Inputs.text(inputs.path("data/rdf/lubm/queries/q" + number + ".rq"));
                questions.add(new Question("lubm-" + number + (rdfs ? ", rdfs" : ""), text, rdfs));
            }
        }
        return new Workload(dataset, files, questions);
    }

    static Workload of(List<Path> files, List<Path> queries) {
        return new Workload(
                "own",
                files,
                queries.stream()
                        .map(file -> new Question(file.getFileName().toString(), Inputs.text(file), false))
                        .toList());
    }
}
