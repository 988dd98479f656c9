package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Files of so many triples, and the query that counts them. */
final class Counts {
    static final String QUERY = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";

    private Counts() {}

    /** Half of them are in http://a.example and half in http://b.example. Files of different sizes share none. */
    static Path file(Path folder, int triples) throws IOException {
        return Files.write(
                folder.resolve(triples + ".nt"),
                IntStream.range(0, triples)
                        .mapToObj(i -> "<http://%1$s.example/%2$d-%3$d> <http://%1$s.example/p> \"%3$d\" ."
                                .formatted(i % 2 == 0 ? "a" : "b", triples, i))
                        .toList());
    }

    /** The count in the run's last reply, which must be complete. */
    static int of(Run run) {
        int last = run.replies().size() - 1;
        assertThat(run.replies().get(last).get("complete").getAsBoolean())
                .as(run.out() + run.err())
                .isTrue();
        return run.result(last)
                .getAsJsonObject("results")
                .getAsJsonArray("bindings")
                .get(0)
                .getAsJsonObject()
                .getAsJsonObject("n")
                .get("value")
                .getAsInt();
    }
}
