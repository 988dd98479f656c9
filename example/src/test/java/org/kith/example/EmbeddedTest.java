package org.kith.example;

import java.nio.file.Path;
import java.io.ByteArrayOutputStream;
import org.junit.jupiter.api.Test;
import static java.nio.charset.StandardCharsets.UTF_8;
import org.junit.jupiter.api.io.TempDir;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintStream;
class EmbeddedTest {
    @Test
    void oneNodeAnswersFromWhatTheOtherPublished(@TempDir Path data) {
        var out = new ByteArrayOutputStream();
        Embedded.run(Path.of(System.getProperty("kith.root"), "samples/planets.ttl"), data, new PrintStream(out, true, UTF_8));
        assertThat(out.toString(UTF_8))
                .startsWith("8 of http://dbpedia.org/ontology/Planet\ncomplete, ")
                .endsWith("a knowledge base in http://dbpedia.org\n");
    }
}
