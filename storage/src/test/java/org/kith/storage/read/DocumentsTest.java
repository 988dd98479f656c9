package org.kith.storage.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;
import org.kith.storage.term.Terms;

class DocumentsTest {
    private static final String LINE = "<urn:x:s> <urn:x:p> \"o\" .\n";
    private static final String RDF_XML = "<rdf:RDF xmlns:rdf='" + RDF.uri + "' xmlns:x='urn:x:'>\n%s\n</rdf:RDF>";

    @TempDir
    Path folder;

    private ReadOptions options = ReadOptions.DEFAULT;
    private List<String> warnings = List.of();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "N-Triples",
                "N-Quads",
                "Turtle",
                "TriG",
                "RDF/XML",
                "TriX",
                "JSON-LD",
                "RDF/JSON",
                "RDF-THRIFT",
                "RDF-PROTO"
            })
    void readsEverySyntaxUnderAnyNameAndRefusesItCutShort(String label) throws IOException {
        Lang syntax = RDFLanguages.nameToLang(label);
        String triples = "PREFIX x: <http://x.example/> x:s x:p 'é', 'a'@en, 01, [ x:p x:last ] .";
        DatasetGraph data = RDFParser.fromString(
                        triples + (RDFLanguages.isQuads(syntax) ? " x:g { x:s x:p x:o }" : ""), Lang.TRIG)
                .toDatasetGraph();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (RDFLanguages.isQuads(syntax)) {
            RDFDataMgr.write(out, data, syntax);
        } else {
            RDFDataMgr.write(out, data.getDefaultGraph(), syntax);
        }
        for (String name :
                List.of("data." + syntax.getFileExtensions().get(0), "data", "data.nt", "data.ttl", "data.rdf")) {
            DatasetGraph actual = DatasetGraphFactory.create();
            read(Files.write(folder.resolve(name), out.toByteArray())).forEach(actual::add);
            assertThat(IsoMatcher.isomorphic(data, actual)).as(name).isTrue();
            Path cut = Files.write(folder.resolve(name), Arrays.copyOf(out.toByteArray(), out.size() - 5));
            assertThatThrownBy(() -> read(cut)).as(name).isInstanceOf(KithException.class);
        }
    }

    @Test
    void aSyntaxErrorInAnyFileNamesFileLineAndCause() {
        Path good = file("good.nt", LINE);
        Map.of(
                        file("a.ttl", LINE + LINE + "x:s <urn:x:p> 1 ."),
                                "a.ttl, line 3, column 1: Undefined prefix: x",
                        file("b.nt", LINE + "<urn:x:s> <urn:x:p> .\n" + LINE), "b.nt, line 2",
                        file("c", "@prefix x: <urn:x:> .\n\n\nx:s x:p ."), "c, line 4",
                        file("d.rdf", RDF_XML.formatted("<x:A>\n</x:B>")), "d.rdf, line 3",
                        file("e.jsonld", "{\"@id\": \"urn:x:s\",\n ]"), "not valid JSON",
                        file("f.ttl", "@prefix x: <urn:x:> .\nx:s x:p x:cutof"), "f.ttl, line 2",
                        file("g.trig", "@prefix x: <urn:x:> .\nx:s x:p x:cutof"), "g.trig, line 2",
                        file("h.ttl", "<!DOCTYPE html>\n<html><body>Sign in"), "h.ttl: is a web page",
                        file("i.ttl", "<urn:x:s> <urn:x:p> " + "(".repeat(200_000)), "nested too deeply",
                        folder.resolve("absent.ttl"), "absent.ttl: no such file")
                .forEach((bad, message) -> assertThatThrownBy(() -> read(good, bad))
                        .isInstanceOf(KithException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void blankNodesBelongToTheirFileAndItsContent() {
        String text = "_:b <urn:x:p> [], <<( _:b <urn:x:p> 1 )>> .";
        Path first = file("first.ttl", text);
        List<Quad> quads = read(first);
        assertThat(read(first, folder.resolve("./first.ttl"))).isEqualTo(quads).hasSize(2);
        assertThat(quads)
                .anyMatch(quad -> quad.getObject().isTripleTerm()
                        && quad.getObject().getTriple().getSubject().equals(quad.getSubject()));
        assertThat(read(first, file("second.ttl", text))).hasSize(4);
        assertThat(read(file("first.ttl", text + " "))).doesNotContainAnyElementsOf(quads);
    }

    @Test
    void straySpacesInIrisAreRepairedWithOneWarning() {
        for (Path file : List.of(
                file("a.nt", "< http://x.example/s > <urn:x:p> <http://x.example/a b> .\n".repeat(500)),
                file(
                        "a.rdf",
                        "\n<?xml version='1.0'?>"
                                + RDF_XML.formatted(
                                        "<rdf:Description rdf:about='http://x.example/s '><x:p rdf:resource='http://x.example/a b'/></rdf:Description>")),
                file(
                        "a.jsonld",
                        "{\"@id\": \"http://x.example/s \", \"urn:x:p\": {\"@id\": \"http://x.example/a b\"}}"))) {
            assertThat(read(file))
                    .extracting(Quad::asTriple)
                    .containsExactly(SSE.parseTriple("(<http://x.example/s> <urn:x:p> <http://x.example/a%20b>)"));
            assertThat(warnings).singleElement().asString().contains(file.toString(), "more like it");
        }
    }

    @Test
    void theOptionsGiveABaseAndAGraph() {
        options = new ReadOptions("http://x.example/", "<urn:x:g>", false, false);
        assertThat(read(file("a.trig", "<s> <p> <o> . <own> { <s> <p> <o> }"), file("a.nt", "<s> <p> <o> .")))
                .containsExactlyInAnyOrder(
                        SSE.parseQuad("(<urn:x:g> <http://x.example/s> <http://x.example/p> <http://x.example/o>)"),
                        SSE.parseQuad(
                                "(<http://x.example/own> <http://x.example/s> <http://x.example/p> <http://x.example/o>)"));
        assertThatThrownBy(() -> new ReadOptions(null, "mine", false, false)).hasMessageContaining("--graph mine");
    }

    @Test
    void foldersAndPatternsGiveTheirRdfFilesInOrder() throws IOException {
        Files.createDirectories(folder.resolve("sub"));
        file("sub/b", "@prefix x: <urn:y:> . x:b x:p 1 .");
        file("a.ttl", "@prefix x: <urn:x:> . x:a x:p 1 .");
        file("README.md", "# Notes");
        file("._a.ttl", "resource fork");
        try (Documents documents = Documents.read(List.of(folder), options, count -> {})) {
            assertThat(documents.files()).isEqualTo(2);
            assertThat(documents.prefixes()).isEqualTo(Map.of("x", "urn:x:"));
            assertThat(documents.byFile(2).get(1)).singleElement().asString().contains("urn:y:b");
            assertThat(documents.warnings()).singleElement().asString().contains("README.md");
        }
        assertThat(read(folder.resolve("*.ttl"))).singleElement().asString().contains("urn:x:a");
        assertThatThrownBy(() -> read(folder.resolve("*.nq"))).hasMessageContaining("none matches");
    }

    @Test
    void whatWouldHaveToBeFetchedIsRefused() {
        String context = "http://x.example/context.json";
        for (Path file : List.of(
                file("a.jsonld", "{\"@context\": \"%s\"}".formatted(context)),
                file("b.jsonld", "{\"@context\": {\"@version\": 1.1, \"@import\": \"%s\"}}".formatted(context)),
                file(
                        "c.rdf",
                        "<!DOCTYPE r [<!ENTITY e SYSTEM '%s'>]>".formatted(context)
                                + RDF_XML.formatted("<x:A><x:p>&e;</x:p></x:A>")))) {
            assertThatThrownBy(() -> read(file))
                    .hasMessageContainingAll(
                            file.toString(),
                            file.toString().endsWith(".rdf") ? "nothing is ever fetched" : "--fetch-contexts");
        }
    }

    @Test
    void aLargeOntologyMayUseAnEntityInEveryIri() {
        String body = "<x:A rdf:about='&e;&e;&e;&e;&e;&e;&e;&e;'/>".repeat(9000);
        assertThat(read(file("a.owl", "<!DOCTYPE r [<!ENTITY e 'x:'>]>" + RDF_XML.formatted(body))))
                .hasSize(1);
    }

    @Test
    void badLinesAreSkippedOnlyOnRequest() {
        Path dump = file(
                "dump.nt",
                LINE + "<urn:x:s> <urn:x:p> \"open .\n" + LINE.replace("\"o", "\"p") + "<urn:x:s> <urn:x:p> <urn:x:o>");
        assertThatThrownBy(() -> read(dump)).hasMessageContaining("--skip-bad-lines");
        options = new ReadOptions(null, null, true, false);
        assertThat(read(dump)).hasSize(2);
        assertThat(warnings).singleElement().asString().contains("line 2: skipped", "1 more");
    }

    @Test
    void aTripleWhoseTermsTogetherAreOverTheLimitIsRefused() {
        String half = "o".repeat(Terms.MAX_QUAD_BYTES / 2);
        Path file = file("a.nt", LINE + "<urn:" + half + "> <urn:p> \"" + half + "\" .\n");
        assertThatThrownBy(() -> read(file)).hasMessageContainingAll("a.nt, line 2", "16 MiB");
    }

    @Test
    void anInterruptCancels() {
        List<Path> files = List.of(file("a.nt", LINE.repeat(10_000)));
        assertThatThrownBy(() -> Documents.read(
                        files, options, count -> Thread.currentThread().interrupt()))
                .isInstanceOf(CancellationException.class);
    }

    private List<Quad> read(Path... files) {
        try (Documents documents = Documents.read(List.of(files), options, count -> {})) {
            warnings = documents.warnings();
            return ImmutableList.copyOf(documents.whole());
        }
    }

    private Path file(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
