package org.kith.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedTest {
    @Test
    void oneNodeAnswersFromWhatTheOtherPublished(@TempDir Path data) {
        var out = new ByteArrayOutputStream();
        Embedded.run(
                Path.of(System.getProperty("kith.root"), "samples/planets.ttl"),
                data,
                new PrintStream(out, true, UTF_8));
        assertThat(out.toString(UTF_8))
                .startsWith("8 of http://dbpedia.org/ontology/Planet\ncomplete, ")
                .endsWith("a knowledge base in http://dbpedia.org\n");
    }
}
