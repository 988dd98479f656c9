package org.kith.storage.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.xml.XmlEscapers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.protobuf.wire.PB_RDF;
import org.apache.jena.riot.thrift.TRDF;
import org.apache.jena.riot.thrift.wire.RDF_IRI;
import org.apache.jena.riot.thrift.wire.RDF_Literal;
import org.apache.jena.riot.thrift.wire.RDF_StreamRow;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.jena.riot.thrift.wire.RDF_Triple;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.XSD;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One term, spelled by hand in all ten syntaxes, since Jena's writers would refuse or mend many of them. */
class SameTermsTest {
    private static final String S = "urn:x:s";
    private static final String P = "urn:x:p";
    private static final ReadOptions BASED = new ReadOptions("http://e.org/a%20b/c", null, false, false);
    private static final String RDF_XML = "<rdf:RDF xmlns:rdf='" + RDF.uri + "' xmlns:x='urn:x:' %s>%s</rdf:RDF>";

    private enum Kind {
        IRI,
        TAGGED,
        TYPED
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            http://e.org/q?a[]=1    ; http://e.org/q?a[]=1         ; the character [
            http://e.org/50%        ; http://e.org/50%             ; without two hex digits
            http://e.org/a#b#c      ; http://e.org/a#b#c           ; a second #
            http://e.org/a|b^{c}    ; http://e.org/a|b^{c}         ; the character |
            http://e.org/<"a">      ; http://e.org/<"a">           ; the character <
            http://e.org/a b        ; http://e.org/a%20b           ; was read as
            ' http://e.org/a '      ; http://e.org/a               ; was read as
            ' urn:a'                ; urn:a                        ; was read as
            urn:uuid:123            ; urn:uuid:123                 ; ''
            http://[::1]:80/é       ; http://[::1]:80/é            ; ''
            HTTP://u:p@E.org:80     ; HTTP://u:p@E.org:80          ; ''
            file:/C:/o.owl          ; file:/C:/o.owl               ; ''
            http://e.org/a/../b/./c ; http://e.org/a/../b/./c      ; ''
            ../d                    ; http://e.org/d               ; ''
            x%2Fy%20z?%26#%23       ; http://e.org/a%20b/x%2Fy%20z?%26#%23 ; ''
            red lamp                ; http://e.org/a%20b/red%20lamp ; was read as
            ' d'                    ; http://e.org/a%20b/d         ; was read as
            12:30                   ; http://e.org/a%20b/12:30     ; ''
            d/e:                    ; http://e.org/a%20b/d/e:      ; ''
            d\u00A0\uE020           ; http://e.org/a%20b/d\u00A0\uE020 ; ''
            100%                    ; http://e.org/a%20b/100%      ; without two hex digits
            d[1]                    ; http://e.org/a%20b/d[1]      ; the character [
            '#a#b'                  ; http://e.org/a%20b/c#a#b     ; a second #
            """)
    void anIriIsTheSameEverywhereAlsoAsADatatype(String written, String read, String warning) throws Exception {
        assertEverywhere(files(Kind.IRI, written, ""), NodeFactory.createURI(read), warning);
        assertEverywhere(files(Kind.TYPED, "a", written), typed("a", read), warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            EN-us       ; en-US       ; ''
            en_US       ; en-US       ; '"en_US" is not a valid language tag, and was read as en-US'
            zh_Hant-TW  ; zh-Hant-TW  ; was read as zh-Hant-TW
            es_419      ; es-419      ; was read as es-419
            portuguese  ; portuguese  ; not a well-formed language tag
            en US       ; en-US       ; was read as en-US
            en-         ; en          ; was read as en
            日本語       ; und         ; was read as und
            ' '         ; ''          ; left out
            """)
    void aLanguageTagIsTheSameInEverySyntaxThatCanSpellIt(String written, String read, String warning)
            throws Exception {
        Map<String, byte[]> files = files(Kind.TAGGED, "lamp", written);
        if (!written.matches("[a-zA-Z]+([_-]\\w+)*")) {
            files.keySet().removeAll(List.of("nt", "nq", "ttl", "trig"));
        }
        assertEverywhere(files, NodeFactory.createLiteralLang("lamp", read), warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            -                                 ; integer       ; not valid for its datatype
            2020-02-30T00:00:00.123456789012Z ; dateTime      ; not valid for its datatype
            2020-01-01T00:00:00.123456789012Z ; dateTime      ; ''
            2020-01-01T00:00:00.999999999999Z ; dateTimeStamp ; ''
            00:00:00.123456789012             ; time          ; ''
            PT1.123456789012S                 ; duration      ; ''
            PT.5S                             ; duration      ; ''
            PT3000000000S                     ; duration      ; too large
            P3000000000Y                      ; duration      ; too large
            30000000000-01-01                 ; date          ; too large
            ' 50% [a] \uE020\uE080 '          ; string        ; ''
            """)
    void aLiteralIsKeptAsWrittenEverywhere(String lexical, String datatype, String warning) throws Exception {
        assertEverywhere(files(Kind.TYPED, lexical, XSD.NS + datatype), typed(lexical, XSD.NS + datatype), warning);
    }

    @Test
    void halfASurrogatePairIsRefusedInEverySyntaxThatCanSpellIt() throws Exception {
        for (String half : List.of("\uD83D", "\uDE00a", "\uDE00\uD83D")) {
            for (var files : List.of(
                    files(Kind.TAGGED, half, "en"),
                    files(Kind.IRI, "urn:" + half, ""),
                    files(Kind.TYPED, "a", "urn:" + half))) {
                for (String ending : List.of("nt", "nq", "ttl", "trig", "jsonld", "rj")) {
                    Path file = Files.write(folder.resolve("a." + ending), files.get(ending));
                    assertThatThrownBy(() -> Loaded.from(file))
                            .hasMessageContainingAll(file + ", line 1", "half a surrogate pair");
                }
            }
        }
    }

    @Test
    void aBaseMayHaveSpacesOrBeRelative() throws IOException {
        String link = "<rdf:Description rdf:about='urn:x:s'><x:p rdf:resource='#b'/></rdf:Description>";
        for (var base : Map.of(
                        "file:/C:/My Documents/o", "file:/C:/My%20Documents/o#b", "d/", "http://e.org/a%20b/d/#b")
                .entrySet()) {
            for (String text : List.of(
                    RDF_XML.formatted("xml:base='" + base.getKey() + "'", link),
                    "@base <%s> . <urn:x:s> <urn:x:p> <#b> .".formatted(base.getKey()),
                    "{\"@context\": {\"@base\": \"%s\"}, \"urn:x:p\": {\"@id\": \"#b\"}}".formatted(base.getKey()))) {
                assertThat(Loaded.from(Files.writeString(folder.resolve("a"), text), BASED)
                                .objects())
                        .as(text)
                        .containsExactly(NodeFactory.createURI(base.getValue()));
            }
        }
    }

    @Test
    void rdfXmlKeepsXmlLiteralsAndTheAttributesAfterAType() throws IOException {
        String body = """
                <rdf:Description rdf:type='urn:x:T' x:name='lamp' xml:base='http://e.org/'>
                  <x:p rdf:datatype='unit'>1</x:p><x:p rdf:parseType='Literal'><a rdf:about='a b'/></x:p>
                </rdf:Description>""";
        assertThat(Loaded.from(Files.writeString(folder.resolve("a.rdf"), RDF_XML.formatted("", body)))
                        .objects())
                .hasSize(4)
                .contains(SSE.parseNode("'lamp'"), typed("1", "http://e.org/unit"))
                .anyMatch(
                        term -> term.isLiteral() && term.getLiteralLexicalForm().contains("about=\"a b\""));
    }

    @Test
    void aBlankGraphNameMayFollowALanguageTagAtOnce() throws IOException {
        Path file = Files.writeString(folder.resolve("a.nq"), "<urn:x:s> <urn:x:p> \"a\"@en_:g .");
        assertThat(Loaded.from(file).objects()).containsExactly(SSE.parseNode("'a'@en"));
    }

    private void assertEverywhere(Map<String, byte[]> files, Node expected, String warning) throws IOException {
        Map<String, List<String>> warnings = new LinkedHashMap<>();
        for (var file : files.entrySet()) {
            Loaded loaded = Loaded.from(Files.write(folder.resolve("a." + file.getKey()), file.getValue()), BASED);
            assertThat(loaded.objects()).as(file.getKey()).containsExactly(expected);
            warnings.put(
                    file.getKey(),
                    loaded.warnings().stream()
                            .map(text -> text.split(": ", 2)[1])
                            .toList());
        }
        List<String> first = warnings.get("rdf");
        assertThat(warnings).allSatisfy((ending, given) -> assertThat(given).isEqualTo(first));
        assertThat(first).hasSize(warning.isEmpty() ? 0 : 1).allMatch(text -> text.contains(warning));
    }

    private static Node typed(String lexical, String datatype) {
        return NodeFactory.createLiteralDT(lexical, NodeFactory.getType(datatype));
    }

    /** A file of one triple for each ending. The detail is the object's language tag or datatype. */
    private static Map<String, byte[]> files(Kind kind, String text, String detail) throws IOException, TException {
        String turtle = pick(kind, "<%s>", "\"%s\"@%s", "\"%s\"^^<%s>").formatted(escaped(text), escaped(detail));
        String rdfXml = pick(
                        kind,
                        "<x:p rdf:resource='%s'/>",
                        "<x:p xml:lang='%2$s'>%1$s</x:p>",
                        "<x:p rdf:datatype='%2$s'>%1$s</x:p>")
                .formatted(xml(text), xml(detail));
        String trix = pick(
                        kind,
                        "<uri>%s</uri>",
                        "<plainLiteral xml:lang='%2$s'>%1$s</plainLiteral>",
                        "<typedLiteral datatype='%2$s'>%1$s</typedLiteral>")
                .formatted(xml(text), xml(detail));
        String jsonLd = pick(kind, "'@id': '%s'", "'@value': '%s', '@language': '%s'", "'@value': '%s', '@type': '%s'")
                .formatted(escaped(text), escaped(detail));
        String rdfJson = pick(
                        kind,
                        "'type': 'uri', 'value': '%s'",
                        "'type': 'literal', 'value': '%s', 'lang': '%s'",
                        "'type': 'literal', 'value': '%s', 'datatype': '%s'")
                .formatted(escaped(text), escaped(detail));

        Map<String, byte[]> files = new LinkedHashMap<>();
        for (String ending : List.of("nt", "nq", "ttl", "trig")) {
            files.put(ending, bytes("<%s> <%s> %s .\n".formatted(S, P, turtle)));
        }
        files.put(
                "rdf",
                bytes(RDF_XML.formatted(
                        "", "<rdf:Description rdf:about='%s'>%s</rdf:Description>".formatted(S, rdfXml))));
        files.put(
                "trix",
                bytes("<trix xmlns='http://www.w3.org/2004/03/trix/trix-1/'><graph><triple>"
                        + "<uri>%s</uri><uri>%s</uri>%s</triple></graph></trix>".formatted(S, P, trix)));
        files.put(
                "jsonld",
                bytes("{'@id': '%s', '%s': {%s}}".formatted(S, P, jsonLd).replace('\'', '"')));
        files.put("rj", bytes("{'%s': {'%s': [{%s}]}}".formatted(S, P, rdfJson).replace('\'', '"')));
        files.put("rt", thrift(kind, text, detail));
        files.put("rpb", protobuf(kind, text, detail));
        return files;
    }

    private static byte[] thrift(Kind kind, String text, String detail) throws TException {
        RDF_Term object = switch (kind) {
            case IRI -> RDF_Term.iri(new RDF_IRI(text));
            case TAGGED -> RDF_Term.literal(new RDF_Literal(text).setLangtag(detail));
            case TYPED -> RDF_Term.literal(new RDF_Literal(text).setDatatype(detail));
        };
        var out = new ByteArrayOutputStream();
        TProtocol protocol = TRDF.protocol(out);
        RDF_StreamRow.triple(new RDF_Triple(RDF_Term.iri(new RDF_IRI(S)), RDF_Term.iri(new RDF_IRI(P)), object))
                .write(protocol);
        TRDF.flush(protocol);
        return out.toByteArray();
    }

    private static byte[] protobuf(Kind kind, String text, String detail) throws IOException {
        var row = PB_RDF.RDF_StreamRow.newBuilder();
        row.getTripleBuilder().getSBuilder().getIriBuilder().setIri(S);
        row.getTripleBuilder().getPBuilder().getIriBuilder().setIri(P);
        var object = row.getTripleBuilder().getOBuilder();
        switch (kind) {
            case IRI -> object.getIriBuilder().setIri(text);
            case TAGGED -> object.getLiteralBuilder().setLex(text).setLangtag(detail);
            case TYPED -> object.getLiteralBuilder().setLex(text).setDatatype(detail);
        }
        var out = new ByteArrayOutputStream();
        row.build().writeDelimitedTo(out);
        return out.toByteArray();
    }

    private static String pick(Kind kind, String iri, String tagged, String typed) {
        return switch (kind) {
            case IRI -> iri;
            case TAGGED -> tagged;
            case TYPED -> typed;
        };
    }

    /** As Turtle and JSON both understand it. */
    private static String escaped(String text) {
        return text.chars()
                .mapToObj(c -> c > 126 || "<>\"".indexOf(c) >= 0 ? "\\u%04X".formatted(c) : Character.toString(c))
                .collect(Collectors.joining());
    }

    private static String xml(String text) {
        return XmlEscapers.xmlAttributeEscaper().escape(text);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
