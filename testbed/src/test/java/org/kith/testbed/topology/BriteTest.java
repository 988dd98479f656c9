package org.kith.testbed.topology;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.base.Splitter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kith.overlay.KithException;
import org.kith.overlay.transport.LinkDelay;

class BriteTest {
    private static final String CLEAN = """
            Topology: ( 3 Nodes, 3 Edges )
            Model (1 - RTWaxman):  3 1000 100 1  2  0.15 0.2 1 1 10.0 1024.0

            Nodes: ( 3 )
            7 0 0 2 2 0 RT_NODE
            8 300 0 2 2 0 RT_NODE
            20 300 400 2 2 1 RT_NODE

            Edges: ( 3 )
            0 7 8 300.0 1.25 10.0 0 0 E_RT U
            1 8 20 400.0 2.5 10.0 0 1 E_AS U
            2 7 20 500.0 9.0 10.0 0 1 E_AS U
            """;

    private static final String NAMED = CLEAN.replace("7 0 0", "id x y in out as type\n7 0 0")
            .replace("0 7 8", "id node1 node2 length delay bw asFrom asTo type\n- - - km ms Mbps\n0 7 8");

    @TempDir
    Path folder;

    private Topology read(byte[] content) throws IOException {
        return Brite.read(Files.write(folder.resolve("net.brite"), content));
    }

    private Topology read(String content) throws IOException {
        return read(content.getBytes(UTF_8));
    }

    static Stream<Arguments> savedFiles() throws IOException {
        var gzip = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(gzip)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        String headless = CLEAN.substring(CLEAN.indexOf("Nodes: "));
        return Stream.of(
                saved("clean", CLEAN),
                saved("CRLF", CLEAN.replace("\n", "\r\n")),
                saved("CR", CLEAN.replace("\n", "\r")),
                saved("no final newline", CLEAN.strip()),
                saved("byte-order mark before the Nodes line", "\uFEFF" + headless),
                saved("NUL bytes", CLEAN.replace("1024.0", "1024\0\0")),
                saved("padding", CLEAN.replace(" ", " \t").replace("\n", "\t\t\n  ")),
                saved("no-break spaces", CLEAN.replace(' ', '\u00A0')),
                saved(
                        "comments and labels",
                        CLEAN.replace("NODE", "NODE Main 1").replace(" U", " U # D")),
                saved("no counts", headless.replace("( 3 )", "")),
                saved("lower case", CLEAN.toLowerCase(Locale.ROOT)),
                saved("eight columns", CLEAN.replaceAll(" E_.*", "")),
                saved("comma-separated", CLEAN.replace(' ', ',').replace("\n\n", "\n,,,\n")),
                saved("semicolons and decimal commas", CLEAN.replace(' ', ';').replace('.', ',')),
                saved("a title that starts like a section", "Nodes and edges of the campus\nEdges: fibre\n" + CLEAN),
                saved("a title with counts", "Nodes: 3, Edges: 3\n2024 survey\n" + CLEAN),
                saved("column names", NAMED),
                saved("column names in a CSV", NAMED.replace(' ', ',')),
                saved("quoted decimal commas", CLEAN.replace(' ', ',').replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\"")),
                saved(
                        "every cell quoted",
                        CLEAN.replace('.', ',').replaceAll("\\S+", "\"$0\"").replace(' ', ',')),
                saved("every line quoted", CLEAN.replace(' ', ',').replaceAll(".+", "\"$0\"")),
                saved("tabs", CLEAN.replace(' ', '\t')),
                saved("columns lined up with tabs", CLEAN.replace(' ', '\t').replace(".0\t", ".0\t\t")),
                saved("tabs and spaces mixed", CLEAN.replace(".0 ", ".0\t").replaceAll("(?m)^(\\d+) ", "$1\t")),
                saved("an empty first column", CLEAN.replace(' ', ';').replace("\n", "\n;")),
                saved("an empty type", CLEAN.replace(' ', ';').replaceAll("E_..", "")),
                saved("a semicolon after each line", CLEAN.replace("\n", ";\n")),
                saved("exponents", CLEAN.replace("1.25", "125E-2")),
                arguments("UTF-16", CLEAN.getBytes(UTF_16)),
                arguments("UTF-16 from Notepad", ("\uFEFF" + CLEAN).getBytes(UTF_16LE)),
                arguments("Latin-1", CLEAN.replace("NODE", "NODE Zürich").getBytes(ISO_8859_1)),
                arguments("gzip", gzip.toByteArray()));
    }

    private static Arguments saved(String name, String content) {
        return arguments(name, content.getBytes(UTF_8));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savedFiles")
    void readsTheSameHoweverTheFileWasSaved(String name, byte[] content) throws IOException {
        Topology topology = read(content);
        assertThat(IntStream.range(0, topology.size())
                        .mapToObj(s -> new Site(topology.briteId(s), topology.x(s), topology.y(s), topology.as(s))))
                .containsExactly(new Site(7, 0, 0, 0), new Site(8, 300, 0, 0), new Site(20, 300, 400, 1));
        assertThat(topology.edges())
                .containsExactly(new Edge(0, 1, 1.25, false), new Edge(1, 2, 2.5, false), new Edge(0, 2, 9, false));
        assertThat(topology.warnings()).isEmpty();
    }

    static Stream<Arguments> brokenFiles() {
        return Stream.of(
                arguments(" \n", ": the file is empty"),
                arguments("<graphml/>", ", line 1: the file ends without a 'Nodes:' line"),
                arguments("Nodes: (0)\nEdges: (0)\n", ", line 1: no node rows"),
                arguments(
                        CLEAN.substring(0, CLEAN.indexOf("20 300")),
                        ", line 6: the file ends without an 'Edges:' line"),
                arguments(CLEAN.substring(0, CLEAN.indexOf("2.5")), ", line 11: too few columns (4)"),
                arguments(CLEAN.substring(0, CLEAN.indexOf("_AS")), ", line 11: the file is cut short"),
                arguments(CLEAN + CLEAN.substring(CLEAN.indexOf("Nodes: ")), ", line 13: a second Nodes section"),
                arguments(CLEAN.replace("20 300", "7 300"), ", line 7: node 7 is already declared on line 5"),
                arguments(CLEAN.replace("1 8 20", "1 8 21"), ", line 11: the edge names node 21"),
                arguments(CLEAN.replace("1 8 20", "1 8.5 20"), ", line 11: node id '8.5' is not a whole number"),
                arguments(CLEAN.replace("2.5", "NaN"), ", line 11: delay 'NaN' is not a number"),
                arguments(CLEAN.replace("2.5", "1e999"), ", line 11: delay '1e999' is too large"),
                arguments(CLEAN.replace("2.5", "25000000000"), ", line 11: the edge's delay is over an hour"),
                arguments(CLEAN.replace("2.5", "2.500.000"), ", line 11: delay '2.500.000' has thousands separators"),
                arguments(CLEAN.replace("2.5", "2,500"), ", line 11: delay '2,500' has a comma"),
                arguments(CLEAN.replace('.', ',').replace("2,5", "2.500"), ", line 11: delay '2.500' has a point"),
                arguments(CLEAN.replaceAll("\\.\\d+", ",500"), ", line 10: length '300,500' has a comma"),
                arguments(
                        NAMED.replace("length delay", "delay length"),
                        ", line 11: the columns are not in BRITE's order"),
                arguments(CLEAN.replace("8 300 0 2 2 0", "eight"), ", line 6: too few columns"),
                arguments(CLEAN.replace("400.0", "1 400.0"), ", line 11: too many numbers"),
                arguments(CLEAN.replace("E_RT U", "E_RT X"), ", line 10: direction 'X'"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("brokenFiles")
    void refusesABrokenFileWithItsLineAndCause(String content, String complaint) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(KithException.class)
                .hasMessageContaining("net.brite" + complaint);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            0;0;1;300;4.3;;0;0;E_RT;U    | the cell for bandwidth (column 6) is empty
            0;0;1;300;;10;0;0;7          | the cell for delay (column 5) is empty; write -1
            0;0;1;300;;10;0;0;7;U        | the cell for delay (column 5) is empty
            0;0;1;300;;10;0;0            | the cell for delay (column 5) is empty
            0;0;1;300;4.3;10;0;          | the cell for AS id (column 8) is empty
            ;0;1;300;4.3;10;0;0;E_RT;U   | the cell for edge id (column 1) is empty
            0;0;1;1 300;4.3;10;0;;E_RT;U | length '1 300' has thousands separators
            0;0;1;300;4 ms;10;0;0;E_RT;U | delay '4 ms' is not a number
            """)
    void namesTheEmptyOrOddCellWhateverSeparatesThem(String edge, String complaint) {
        String file = "Nodes: (2);;\n0;0;0;1;1;0;RT_NODE\n1;300;0;1;1;0;RT_NODE\nEdges: (1);;\n" + edge + "\n";
        for (String separator : List.of(";", ",", "\t")) {
            assertThatThrownBy(() -> read(file.replace(";", separator)), "separated by '%s'", separator)
                    .hasMessageContaining("line 5: " + complaint);
        }
    }

    @Test
    void namesAnEmptyCellOfANode() {
        assertThatThrownBy(() -> read(CLEAN.replace("8 300 0", "8  0").replace(' ', ';')))
                .hasMessageContaining("line 6: the cell for x (column 2) is empty");
    }

    @Test
    void theOtherNumbersShowThatACommaBeforeThreeDigitsMarksDecimals() throws IOException {
        String commas = CLEAN.replace("1.25", "1.125").replace('.', ',');
        String csv = commas.replaceAll("\\d+,\\d+", "\"$0\"").replace(' ', ',');
        for (String content : List.of(commas, csv)) {
            assertThat(read(content).edges().get(0).delayMs()).isEqualTo(1.125);
        }
    }

    @Test
    void refusesAFolderAndAMissingFile() {
        for (Path path : List.of(folder, folder.resolve("absent.brite"))) {
            assertThatThrownBy(() -> Brite.read(path))
                    .isInstanceOf(KithException.class)
                    .hasMessageContaining(path.toString());
        }
    }

    @Test
    void missingDelaysComeFromLengthsOrElseFromCoordinatesAndZeroStaysZero() throws IOException {
        Topology topology = read(CLEAN.replace("300.0 1.25", "599.584916 -1")
                .replace("400.0 2.5", "-1 -1.0")
                .replace("9.0", "0.00"));
        assertThat(topology.edges().get(0).delayMs()).isCloseTo(2, within(1e-9));
        assertThat(topology.edges().get(1).delayMs()).isCloseTo(1.334256, within(1e-6));
        assertThat(topology.edges().get(2).delayMs()).isZero();
        assertThat(topology.warnings()).singleElement().asString().contains("2 of 3 edges have no delay");
    }

    @Test
    void warnsWhenRowsAreMissing() throws IOException {
        assertThat(read(CLEAN.substring(0, CLEAN.indexOf("2 7 20"))).warnings())
                .singleElement()
                .asString()
                .contains(", line 9: announces 3 edges but lists 2", "cut short");
    }

    @Test
    void aDirectedLinkCarriesOneWay() throws IOException {
        LinkDelay delays = read(CLEAN.replace("E_RT U", "E_RT D")).delays();
        assertThat(delays.nanos(0, 1)).isEqualTo(1_250_000);
        assertThat(delays.nanos(1, 0)).isEqualTo(11_500_000);
    }

    @Test
    void damagedInputIsRefusedByNameOrGivesAUsableTopology() throws IOException {
        String alphabet = "0123456789-.,eE \t\n#D\0é";
        int refused = 0;
        for (int seed = 0; seed < 2000; seed++) {
            var random = new SplittableRandom(seed);
            var text = new StringBuilder(CLEAN);
            for (int wounds = 1 + random.nextInt(4); wounds > 0 && !text.isEmpty(); wounds--) {
                int at = random.nextInt(text.length());
                switch (random.nextInt(4)) {
                    case 0 -> text.setCharAt(at, (char) random.nextInt(256));
                    case 1 -> text.insert(at, alphabet.charAt(random.nextInt(alphabet.length())));
                    case 2 -> text.deleteCharAt(at);
                    default -> text.delete(at, at + random.nextInt(80));
                }
            }
            try {
                Topology usable = read(text.toString().getBytes(ISO_8859_1)).largestComponent();
                assertThat(usable.delays().nanos(usable.size() - 1, 0))
                        .as("seed %d", seed)
                        .isNotNegative();
            } catch (KithException e) {
                assertThat(e).as("seed %d", seed).hasMessageContaining("net.brite");
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 1800);
    }

    @Test
    void publicFilesReadToTheirKnownFigures() throws IOException {
        Path shared = Path.of(System.getProperty("kith.root"), "../shared/data/brite");
        assumeTrue(Files.isDirectory(shared), "no collection of BRITE files at " + shared);
        List<String> rows = Files.readAllLines(shared.resolve("expected.tsv"));
        assertThat(rows).hasSizeGreaterThan(1);
        for (String row : rows.subList(1, rows.size())) {
            List<String> cell = Splitter.on('\t').splitToList(row);
            Path file = shared.resolve(cell.get(0));
            if (!cell.get(8).equals("ok")) {
                assertThatThrownBy(() -> Brite.read(file)).hasMessageMatching(".*" + cell.get(0) + ", line \\d+: .+");
                continue;
            }
            Topology topology = Brite.read(file);
            assertThat(List.of(topology.size(), topology.edges().size(), topology.asCount(), topology.componentCount()))
                    .as(cell.get(0))
                    .isEqualTo(cell.subList(1, 5).stream().map(Integer::valueOf).toList());
            if (!cell.get(7).equals("NA")) {
                OptionalDouble ms = topology.delayMs(
                        topology.site(Integer.parseInt(cell.get(5))).orElseThrow(),
                        topology.site(Integer.parseInt(cell.get(6))).orElseThrow());
                assertThat(ms.orElse(-1))
                        .as(cell.get(0))
                        .isCloseTo(Double.parseDouble(cell.get(7).replace("INF", "-1")), within(1e-6));
            }
        }
    }
}
