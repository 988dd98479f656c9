package org.kith.storage.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kith.storage.text.Packed.archive;
import static org.kith.storage.text.Packed.compress;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.overlay.KithException;

/** Data as people publish it: in archives and trees of folders, joined, and in formats that only look like RDF. */
class DumpsTest {
    private static final String MARK = Character.toString(0xFEFF);
    private static final byte[] NOTES = "# Notes\n".getBytes(UTF_8);

    @TempDir
    Path folder;

    private byte[] input = {};
    private List<String> warnings = List.of();
    private int files;

    private static byte[] says(String value) {
        return ("<urn:x:s> <urn:x:p> \"" + value + "\" .\n").getBytes(UTF_8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "tar", "tar.gz", "tar.bzip2", "tar.xz", "tar.zstd", "zip.gz"})
    void anArchiveGivesWhatAFolderWouldFromAFileOrStandardInput(String format) throws IOException {
        input = archive(
                format,
                ImmutableMap.of(
                        "./dump/",
                        new byte[0],
                        "./dump/README.md",
                        NOTES,
                        "./dump/a.nt",
                        says("plain"),
                        "dump/" + "long/".repeat(30) + "Zürich",
                        says("no extension"),
                        "dump/b.nt.xz",
                        compress("xz", says("compressed")),
                        "dump/more.zip",
                        archive("zip", Map.of("c.tgz", archive("tar.gz", Map.of("c.ttl", says("nested"))))),
                        "dump/notes.odt",
                        archive("zip", Map.of("manifest.rdf", says("a document's"))),
                        "__MACOSX/dump/a.nt",
                        NOTES,
                        "dump/._a.nt",
                        NOTES,
                        ".git/old.nt",
                        says("hidden")));
        for (Path source : List.of(file("download", input), Documents.STANDARD_INPUT)) {
            assertThat(values(source)).containsExactlyInAnyOrder("plain", "no extension", "compressed", "nested");
            assertThat(files).isEqualTo(4);
            assertThat(warnings).singleElement().asString().contains("/dump/README.md: passed over", "1 more");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "tar"})
    void eachEntryHasItsOwnBlankNodesAndTheSameOnesEachTime(String format) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        for (int i = 0; i < 100; i++) {
            entries.put(i + ".nt", "_:b <urn:x:p> _:b .".getBytes(UTF_8));
        }
        List<Quad> quads = read(file("many", archive(format, entries)));
        assertThat(quads).hasSize(100);
        entries.put("new.nt", says("new"));
        assertThat(read(file("many", archive(format, entries)))).hasSize(101).containsAll(quads);
    }

    @Test
    void aBlankNodesLabelIsAHashOfItsFilesPlaceStoredBytesAndLabel() throws IOException {
        byte[] stored = compress("gz", "_:b <urn:x:p> 1 .".getBytes(UTF_8));
        Path file = file("a.ttl.gz", stored);
        HashCode scope = Hashing.sha256()
                .hashBytes(Bytes.concat(file.toRealPath().toUri().toString().getBytes(UTF_8), new byte[1], stored));
        HashCode label = Hashing.sha256().hashBytes(Bytes.concat(scope.asBytes(), "b".getBytes(UTF_16LE)));
        assertThat(read(file).get(0).getSubject().getBlankNodeLabel())
                .isEqualTo(BaseEncoding.base32Hex().lowerCase().omitPadding().encode(label.asBytes(), 0, 12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "tar"})
    void anEntrysNameLeadsNowhereOutsideItsArchive(String format) throws IOException {
        byte[] relative = "<#s> <urn:x:p> 1 .".getBytes(UTF_8);
        Path archive = file("in/a", archive(format, Map.of("../up.ttl", relative, "/root.ttl", relative)));
        String base = archive.toRealPath().toUri().toString();
        assertThat(read(archive))
                .extracting(quad -> quad.getSubject().getURI())
                .containsExactlyInAnyOrder(base + "/up.ttl#s", base + "/root.ttl#s");
        try (Stream<Path> all = Files.walk(folder)) {
            assertThat(all.filter(Files::isRegularFile)).containsExactly(archive);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"zip", "tar", "tar.gz", "tar.zstd"})
    void anArchiveThatIsCutAnywhereIsRefused(String format) throws IOException {
        byte[] whole = archive(format, ImmutableMap.of("a.nt", says("a"), "b.nt", says("b")));
        // A tar's entries are whole once the first record of its end marker has come.
        boolean tar = format.equals("tar");
        for (int length = tar ? 512 : 16; length < (tar ? 5 * 512 : whole.length); length += tar ? 128 : 3) {
            input = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> read(Documents.STANDARD_INPUT), "cut at %d", length)
                    .isInstanceOf(KithException.class)
                    .hasMessageContainingAll("standard input", "truncated or damaged");
        }
    }

    @Test
    void aChangedByteIsFoundByItsChecksum() throws IOException {
        for (String format : List.of("zip", "tar")) {
            String whole = new String(archive(format, Map.of("first.nt", says("good"))), ISO_8859_1);
            String damaged = format.equals("zip") ? whole.replace("good", "evil") : whole.replace("first", "third");
            Path file = file("a", damaged.getBytes(ISO_8859_1));
            assertThatThrownBy(() -> read(file)).hasMessageContaining(format + " archive is truncated or damaged");
        }
    }

    @Test
    void joinedTarArchivesAreAllRead() throws IOException {
        input = Bytes.concat(archive("tar", Map.of("a.nt", says("a"))), archive("tar", Map.of("b.nt", says("b"))));
        assertThat(values(Documents.STANDARD_INPUT)).containsExactly("a", "b");
    }

    @Test
    void aFaultInAnArchiveNamesItsEntry() throws IOException {
        byte[] deep = says("deep");
        for (int depth = 0; depth < 5; depth++) {
            deep = archive("zip", Map.of(depth == 0 ? "a.nt" : "a.zip", deep));
        }
        byte[] bad = Bytes.concat(says("a"), "x:s x:p x:o .".getBytes(UTF_8));
        Map.of(
                        file("bad.zip", archive("zip", Map.of("d/a.ttl", bad))), "bad.zip/d/a.ttl, line 2",
                        file("empty.zip", archive("zip", Map.of())), "empty.zip: the archive holds no RDF files",
                        file(
                                        "hdt.zip",
                                        archive(
                                                "zip",
                                                ImmutableMap.of("README", NOTES, "a.hdt", "$HDT".getBytes(UTF_8)))),
                                "hdt.zip/a.hdt is HDT",
                        file("deep.zip", deep), "nested more than 4 deep")
                .forEach((file, message) -> assertThatThrownBy(() -> read(file)).hasMessageContaining(message));
    }

    @Test
    void aFolderGivesItsArchivesButNoOtherZipFiles() throws IOException {
        file("a.nt.zst", compress("zstd", says("a")));
        file("b.tar.xz", archive("tar.xz", Map.of("b.nt", says("b"))));
        file("notes.odt", archive("zip", Map.of("manifest.rdf", says("a document's"))));
        file("photos.zip", archive("zip", Map.of("README", NOTES)));
        assertThat(values(folder)).containsExactly("a", "b");
        assertThat(warnings).anyMatch(warning -> warning.endsWith("photos.zip: the archive holds no RDF files"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "**/*.nt | deep mid top",
                "**/**/*.nt | deep mid top",
                "**/a/**/*.nt | deep mid",
                "a/**/b/*.nt | deep",
                "{a/**/mid,top}.nt | mid top",
                "**.nt | deep mid top",
                "*/*.nt | mid"
            })
    void twoStarsMatchAnyNumberOfFoldersOrNone(String pattern, String expected) throws IOException {
        file("top.nt", says("top"));
        file("a/mid.nt", says("mid"));
        file("a/b/deep.nt", says("deep"));
        assertThat(String.join(
                        " ", values(folder.resolve(pattern)).stream().sorted().toList()))
                .isEqualTo(expected);
    }

    @Test
    void aByteOrderMarkBetweenJoinedFilesIsDroppedAndOneInDataIsKept() throws IOException {
        String turtle = """
                ^@prefix x: <urn:x:#> . # it's "odd
                ^^x:s x:p "", 'a\\' ^', \"""b ""\n^\\\""" ^\""" .^@prefix y: <urn:y:> .
                ^<< y:s\\' y:p "> ^" >> y:p "c".^y:s y:p "d" .
                ^""".replace("^", MARK);
        for (byte[] content : List.of(turtle.getBytes(UTF_8), turtle.getBytes(UTF_16LE))) {
            assertThat(values(file("a.ttl", content)))
                    .containsExactlyInAnyOrder("", "a' " + MARK, "b \"\"\n" + MARK + "\"\"\" " + MARK, "c", "d");
        }
        byte[] mark = MARK.getBytes(UTF_8);
        byte[] joined = Bytes.concat(
                compress("gz", Bytes.concat(mark, says("a"))), compress("gz", Bytes.concat(mark, says("b"))));
        assertThat(values(file("a.nt.gz", joined))).containsExactly("a", "b");
        String xml = "<x:A xmlns:x='urn:x:'><x:p>\n" + MARK + "</x:p></x:A>";
        assertThat(values(file("a.rdf", xml.getBytes(UTF_8)))).containsExactly("\n" + MARK);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a.hdt | $HDT\u0001<http://purl.org/HDT/hdt#HDTv1> | is HDT",
                "a.obo | format-version: 1.2 | the OBO format",
                "a | '! terms\n[Term]\nid: X:1' | the OBO format",
                "a.json | { \"graphs\" : [ {} ] } | OBO Graphs JSON",
                "a.owl | Prefix(:=<urn:x:>) Ontology() | OWL's functional syntax",
                "a.ofn | '# saved\nOntology (<urn:x:o>)' | OWL's functional syntax",
                "a.owl | Prefix: owl: <urn:owl:> | OWL's Manchester syntax",
                "a.omn | Ontology: <urn:x:o> | OWL's Manchester syntax",
                "a.owx | <Ontology xmlns=\"urn:owl:\" ontologyIRI=\"urn:x:o\"/> | OWL/XML",
                "a.owl | <Ontology xmlns=\"urn:owl:\"><Declaration><Class IRI=\"#A\"/> | OWL/XML"
            })
    void aFormatThatIsNotReadIsNamed(String name, String content, String format) throws IOException {
        Path file = file(name, compress("gz", content.getBytes(UTF_8)));
        assertThatThrownBy(() -> read(file)).hasMessageContainingAll(file + ": ", format);
    }

    private List<String> values(Path source) {
        return read(source).stream()
                .map(Quad::getObject)
                .filter(Node::isLiteral)
                .map(Node::getLiteralLexicalForm)
                .toList();
    }

    private List<Quad> read(Path source) {
        try (Documents documents =
                Documents.read(List.of(source), new ByteArrayInputStream(input), ReadOptions.DEFAULT, count -> {})) {
            warnings = documents.warnings();
            files = documents.files();
            return ImmutableList.copyOf(documents.whole());
        }
    }

    private Path file(String name, byte[] content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, content);
    }
}
