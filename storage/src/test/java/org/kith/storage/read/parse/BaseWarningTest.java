package org.kith.storage.read.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.storage.read.Loaded;

class BaseWarningTest {
    private static final String XML =
            "<r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='http://e.org/'>%s</r:RDF>";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            nq     | 0 | <HERE/x> <urn:p> <HERE/x.pdf> .
            ttl    | 0 | <HERE/x> <urn:p> 1 .
            ttl    | 0 | @prefix f: <HERE/> . f:x <urn:p> 1 .
            ttl    | 0 | @base <HERE/> . <x> <urn:p> 1 .
            ttl    | 1 | <x> <urn:p> 1 .
            ttl    | 1 | @prefix f: <./> . f:x <urn:p> 1 .
            ttl    | 1 | @base <sub/> . <../x> <urn:p> 1 .
            rdf    | 0 | <e:C r:about='HERE/x'/>
            rdf    | 0 | <e:C xml:base='HERE/' r:about='x'/>
            rdf    | 1 | <e:C r:about='x'/>
            jsonld | 0 | {'@id': 'HERE/x', 'urn:p': 1}
            jsonld | 0 | {'@context': {'f': 'HERE/'}, '@id': 'f:x', 'urn:p': 1}
            jsonld | 0 | {'@context': {'@base': 'HERE/doc'}, '@id': 'x', 'urn:p': 1}
            jsonld | 1 | {'@id': 'x', 'urn:p': {'@id': 'HERE/'}}
            """)
    void onlyAnIriThatWasRelativeToTheFileIsWarnedOf(String suffix, int warnings, String text, @TempDir Path folder)
            throws IOException {
        String here = folder.toUri().toString();
        String content = (suffix.equals("rdf") ? XML.formatted(text) : text)
                .replace("HERE/", here)
                .replace('\'', '"');
        Loaded loaded = Loaded.from(Files.writeString(folder.resolve("a." + suffix), content));
        assertThat(loaded.subjects()).containsExactly(here + "x");
        assertThat(loaded.warnings())
                .hasSize(warnings)
                .allMatch(warning -> warning.contains("relative IRIs were resolved"));
    }
}
