package org.kith.storage.read;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.shared.JenaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;

class PublishedFilesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            voaf_v2.3.rdf | 321 | ''
            MSNBC.ttl | 32 | Windows-1252
            iswc-2008-complete.rdf | 10051 | is not a valid IRI
            data.rdf | 17 | --base
            jamendo.owl | 14 | read as Turtle
            conference-ontology-alignments.owl | 161 | ''
            marvin_generic_2019.08.30_infobox-properties_lang=de.ttl.bz2 | 98 | ''
            """)
    void messyFilesLoadWhole(String name, long size, String warning) {
        try (Documents documents = read(SharedData.path("messy/" + name))) {
            assertThat(documents.size()).isEqualTo(size);
            assertThat(String.join("\n", documents.warnings())).contains(warning);
        }
    }

    @Test
    void theConferencesGiveTheTermsThatJenaGives() throws IOException {
        Path folder = SharedData.path("linked/conferences");
        Graph expected = GraphMemFactory.createDefaultGraphSameTerm();
        for (Path file : MoreFiles.listFiles(folder)) {
            jena(file.toRealPath()).find().forEach(expected::add);
        }
        try (Documents documents = read(folder)) {
            assertThat(documents.files()).isEqualTo(13);
            assertThat(documents.size()).isEqualTo(105_704);
            assertThat(Iterables.filter(documents.whole(), quad -> !expected.contains(quad.asTriple())))
                    .allMatch(quad ->
                            quad.getSubject().isBlank() || quad.getObject().isBlank());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rdf-turtle", "rdf-n-triples", "rdf-xml"})
    void whatJenaReadsOfTheW3cSuitesIsReadAlike(String suite) throws IOException {
        List<Path> files =
                FileFinder.find(
                                List.of(SharedData.path("w3c/rdf/rdf11/" + suite)
                                        .toRealPath()),
                                new Warnings())
                        .stream()
                        .map(FileFinder.Found::path)
                        .toList();
        List<String> different = new ArrayList<>();
        int compared = 0;
        for (Path file : files) {
            Graph expected;
            try {
                expected = jena(file);
            } catch (JenaException refusedByJena) {
                continue;
            }
            try (Documents documents = read(file)) {
                Graph actual = GraphMemFactory.createDefaultGraphSameTerm();
                documents.whole().forEach(quad -> actual.add(quad.asTriple()));
                // Jena keeps a space that is written as an escape, which Kith repairs like any other.
                boolean repaired = file.getFileName().toString().equals("turtle-syntax-bad-uri-escape-01.ttl");
                if (actual.isIsomorphicWith(expected) == repaired) {
                    different.add(file.toString());
                }
                compared++;
            } catch (KithException e) {
                if (!file.getFileName().toString().contains("-bad-")) {
                    different.add(e.getMessage());
                }
            }
        }
        assertThat(different).isEmpty();
        assertThat(compared).isGreaterThan(40);
    }

    private static Graph jena(Path file) {
        return RDFParser.source(file.toUri().toString())
                .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
                .toGraph();
    }

    private static Documents read(Path path) {
        return Documents.read(List.of(path), ReadOptions.DEFAULT, count -> {});
    }
}
