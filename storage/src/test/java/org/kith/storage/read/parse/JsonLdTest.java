package org.kith.storage.read.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.storage.read.Loaded;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.read.Source;
import org.kith.storage.read.Warnings;

class JsonLdTest {
    private static final String CONTEXT = "'@context': {'@vocab': 'http://e.org/', '@base': 'http://e.org/id/'}";

    @TempDir
    Path folder;

    /** Single quotes stand for double ones, and % for the usual context. */
    private Path file(String name, String json) throws IOException {
        return Files.writeString(
                folder.resolve(name), json.replace("{%,", "{" + CONTEXT + ",").replace('\'', '"'));
    }

    private Loaded load(String json) throws IOException {
        return Loaded.from(file("a.jsonld", json));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n\r\n", "", " ", "\n\u001E", "\n\uFEFF"})
    void everyTopLevelValueIsRead(String between) throws IOException {
        Loaded loaded = load(String.join(
                between,
                "{%, '@id': 'a', 'n': '}\\'\\\\'}",
                "[{%, '@id': 'b', 'n': 1}]",
                "{}",
                "{%, '@id': 'c', 'n': 2}"));
        assertThat(loaded.subjects())
                .containsExactlyInAnyOrder("http://e.org/id/a", "http://e.org/id/b", "http://e.org/id/c");
        assertThat(loaded.warnings()).isEmpty();
    }

    @Test
    void eachDocumentHasItsOwnBlankNodes() throws IOException {
        assertThat(load("{%, 'n': 1}\n{%, 'n': 1}\n{%, '@id': '_:b0', 'n': 1}\n{%, '@id': '_:b0', 'n': 1}")
                        .subjects())
                .hasSize(4)
                .doesNotHaveDuplicates();
    }

    @Test
    void blankNodesAreLabelledAsJenaLabelsThem() throws IOException {
        Path file =
                file("a.jsonld", "{%, 'a b': {'n': 1}, 'a!': {'n': 2}, 'z': {'@list': [3, {'@id': '_:x', 'n': 4}]}}");
        TermFactory profile = new TermFactory(
                Source.of(file), Lang.JSONLD, ReadOptions.DEFAULT, new ParserErrors(file, new Warnings()));
        List<Triple> ours = new ArrayList<>();
        List<Triple> jenas = new ArrayList<>();
        var contexts = new ContextFiles(file.toUri().toString(), profile, new RemoteContexts(false));
        new JsonLd(contexts, profile, into(ours)).parse(new StringReader(Files.readString(file)));
        var options = new JsonLdOptions();
        options.setUriValidation(UriValidationPolicy.SchemeOnly);
        RDFParser.source(file)
                .labelToNode(LabelToNode.createUseLabelAsGiven())
                .set(LangJSONLD11.JSONLD_OPTIONS, options)
                .errorHandler(ErrorHandlerFactory.errorHandlerNoLogging)
                .parse(into(jenas));
        assertThat(ours).hasSize(10).isEqualTo(jenas);
    }

    private static StreamRDF into(List<Triple> triples) {
        return new StreamRDFBase() {
            @Override
            public void triple(Triple triple) {
                triples.add(triple);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {", 'more': 2}", "}", "]", "junk", "1", "'text'", ",{}", "{'a': ", "{'a': 1]", "// note"})
    void whatIsNoValueRefusesTheFileWithItsLine(String rest) {
        assertThatThrownBy(() -> load("{%, '@id': 'a',\n 'n': 1}\n" + rest))
                .hasMessageContainingAll("a.jsonld, line 3", "not valid JSON");
    }

    @Test
    void aFaultInALaterDocumentNamesItsLine() {
        assertThatThrownBy(() -> load("{%, 'n': 1}\n\n{%, '@id': 5}"))
                .hasMessageContainingAll("a.jsonld, line 3", "not valid JSON-LD", "@id");
    }

    @Test
    void referencesAreKeptWhereverTheContextMakesThemIris() throws IOException {
        Loaded loaded = load("""
                {'@context': {'@base': 'http://e.org/a%2Fb/', 'id': '@id', 'my_ns': 'http://n.org/',
                  'link': {'@id': 'my_ns:link', '@type': '@id'}, 'byId': {'@id': 'my_ns:by', '@container': '@id'},
                  'inner': {'@id': 'my_ns:inner', '@context': {'@base': 'c d/'}}},
                 'id': 'urn:s', 'link': ['x%2Fy', 'my_ns:a%20b', 'other_ns:a'], 'byId': {'1:2': {}}, 'inner': {'id': 'e'}}
                """);
        assertThat(loaded.objects())
                .map(Object::toString)
                .containsExactlyInAnyOrder(
                        "http://e.org/a%2Fb/x%2Fy",
                        "http://n.org/a%20b",
                        "http://e.org/a%2Fb/other_ns:a",
                        "http://e.org/a%2Fb/1:2",
                        "http://e.org/a%2Fb/c%20d/e");
        assertThat(loaded.prefixes()).isEqualTo(Map.of("my_ns", "http://n.org/"));
    }

    @Test
    void aPrefixThatIsNoSchemeMayComeFromAContextFile() throws IOException {
        file("c.json", "{'@context': {'my_ns': 'http://n.org/'}}");
        Loaded loaded = load("{'@context': 'c.json', '@id': 'my_ns:s', 'my_ns:p': 1}");
        assertThat(loaded.subjects()).containsExactly("http://n.org/s");
        assertThat(loaded.warnings()).isEmpty();
    }

    @Test
    void oddLanguageTagsAndDirectionsAreKeptWhereverTheyAreGiven() throws IOException {
        Loaded loaded = load("""
                {'@context': {'@vocab': 'urn:', '@language': 'en_US', 'de': {'@language': 'de_CH'},
                  'map': {'@container': '@language'}},
                 'name': 'a', 'de': 'b', 'map': {'pt_BR': 'c'}, 'x': {'@value': 'd', '@language': 'ar', '@direction': 'rtl'}}
                """);
        assertThat(loaded.objects())
                .containsExactlyInAnyOrder(
                        SSE.parseNode("'a'@en-US"),
                        SSE.parseNode("'b'@de-CH"),
                        SSE.parseNode("'c'@pt-BR"),
                        SSE.parseNode("'d'@ar--rtl"));
        assertThat(loaded.warnings()).singleElement().asString().contains("language tag", "2 more");
    }

    @Test
    void aJsonLiteralIsNotTouched() throws IOException {
        Loaded loaded = load("{'urn:p': {'@type': '@json', '@value': {'a!': ' 5%', 'a b': {'@language': 'X_y'}}}}");
        assertThat(loaded.objects().get(0).getLiteralLexicalForm())
                .isEqualTo("{'a b':{'@language':'X_y'},'a!':' 5%'}".replace('\'', '"'));
    }

    @Test
    void keysThatNoContextMapsGiveOneWarning() throws IOException {
        String line = "{'@context': {'n': 'urn:n', 'skip': null}, 'n': {'unit price': 1}, 'colour': 2, 'skip': 3}\n";
        assertThat(load(line.repeat(3)).warnings())
                .singleElement()
                .asString()
                .contains("line 1", "does not map")
                .endsWith(": \"unit price\", \"colour\"");
    }

    @ParameterizedTest
    @CsvSource({"@lang, @language", "@langauge, @language", "@Type, @type", "@tpye, @type", "@identifier, @id"})
    void aKeyLikeAKeywordIsNamedWithTheNearestOne(String key, String keyword) throws IOException {
        for (String json : List.of(
                "{'@id': 'urn:a', 'urn:p': {'@value': 'x', 'KEY': 'en'}}",
                "{%, '@id': 'a', 'n': 1, 'KEY': 'en'}",
                "{'@context': {'KEY': 'en'}, '@id': 'urn:a', 'urn:p': 1}")) {
            assertThat(load(json.replace("KEY", key)).warnings())
                    .as(json)
                    .singleElement()
                    .asString()
                    .endsWith('"' + key + "\" is no JSON-LD keyword, so it was left out; the nearest is " + keyword);
        }
    }

    @Test
    void whateverElseIsLeftOutIsNamed() throws IOException {
        for (var leftOut : Map.of(
                        "{%, 'n': 1, 'n': 2}", "\"n\" is repeated",
                        "{%, 'n': 1, '_:p': 2}", "\"_:p\" is no IRI",
                        "{%, 'n': [1, {'@id': '@alice'}]}", "\"@alice\" looks like a keyword",
                        "{'@context': {'@base': null}, 'urn:n': [1, {'@id': 'a'}]}", "<a> is relative")
                .entrySet()) {
            assertThat(load(leftOut.getKey()).warnings())
                    .singleElement()
                    .asString()
                    .contains(leftOut.getValue());
        }
    }
}
