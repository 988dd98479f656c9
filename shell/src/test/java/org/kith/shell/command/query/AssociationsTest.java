package org.kith.shell.command.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;

/** The ρ paper's cultural portal, and the commands as users type them. */
class AssociationsTest {
    private static Run portal(boolean json, String... commands) {
        List<Object> args = new ArrayList<>(List.of("shell", "--nodes", 4, "--transport", "sim", "--keep-going"));
        if (json) {
            args.add("--json");
        }
        String load = "load '" + Run.ROOT.resolve("samples/portal") + "' --spread file --keep-local\n";
        return Run.piped(load + String.join("\n", commands) + "\n", args.toArray());
    }

    /** Such as "join r4 creates r5 | r6 sculpts r7". */
    private static List<String> relate(String arguments) {
        List<String> all = new ArrayList<>();
        for (JsonElement one : portal(true, "relate " + arguments).result(1).getAsJsonArray("associations")) {
            all.add(one.getAsJsonObject().get("kind").getAsString() + " "
                    + one.getAsJsonObject().getAsJsonArray("sequences").asList().stream()
                            .map(AssociationsTest::words)
                            .collect(Collectors.joining(" | ")));
        }
        return all;
    }

    private static String words(JsonElement path) {
        JsonArray nodes = path.getAsJsonObject().getAsJsonArray("nodes");
        var text = new StringBuilder(local(nodes.get(0)));
        for (int i = 1; i < nodes.size(); i++) {
            JsonObject edge =
                    path.getAsJsonObject().getAsJsonArray("edges").get(i - 1).getAsJsonObject();
            text.append(edge.get("forward").getAsBoolean() ? " " : " ^")
                    .append(local(edge.get("predicate")))
                    .append(' ')
                    .append(local(nodes.get(i)));
        }
        return text.toString();
    }

    private static String local(JsonElement iri) {
        return iri.getAsString().replaceFirst(".*[/#]", "");
    }

    @Test
    void aPainterIsPathAssociatedWithTheMuseumFromEitherEnd() {
        assertThat(relate("portal:r1 portal:r3")).containsExactly("path r1 paints r2 exhibited r3");
        assertThat(relate("portal:r3 portal:r1")).containsExactly("path r1 paints r2 exhibited r3");
    }

    @Test
    void artistsInOneMuseumAreJoinedAtALengthOfFour() {
        assertThat(relate("Rembrandt Rodin --kind join"))
                .containsExactly("join r4 creates r5 exhibited r8 | r6 sculpts r7 exhibited r8");
        assertThat(relate("Rembrandt Rodin --kind join,path -k 3")).isEmpty();
    }

    @Test
    void whatOneThingLeadsToIsJoinedToo() {
        Run run = portal(
                true, "INSERT DATA { portal:r1 art:paints portal:r5 }", "relate portal:r2 portal:r5 --kind join");
        assertThat(run.result(2).getAsJsonArray("associations").asList())
                .singleElement()
                .satisfies(join ->
                        assertThat(local(join.getAsJsonObject().get("meeting"))).isEqualTo("r1"));
    }

    @Test
    void aCommonParentLiesBelowTheCeilingAndWithinTheLength() {
        String artists = "cp r1 type Painter subClassOf Artist | r6 type Sculptor subClassOf Artist";
        assertThat(relate("Picasso Rodin --kind cp")).containsExactly(artists);
        assertThat(relate("Picasso Rodin --kind cp --ceiling art:Artist")).containsExactly(artists);
        assertThat(relate("Picasso Rodin --kind cp --ceiling art:Painter")).isEmpty();
        assertThat(relate("Picasso Rodin --kind cp -k 3")).isEmpty();
        assertThat(relate("Picasso Rembrandt --kind cp")).containsExactly("cp r1 type Painter | r4 type Painter");
    }

    @Test
    void siblingPropertiesAreAlikeUnlessStrict() {
        assertThat(relate("Picasso Rodin --kind iso"))
                .containsExactly(
                        "iso r1 paints r2 | r6 sculpts r7",
                        "iso r1 paints r2 exhibited r3 | r6 sculpts r7 exhibited r8");
        assertThat(relate("Picasso Rodin --kind iso --strict")).isEmpty();
        assertThat(relate("Picasso Rembrandt --kind iso --strict"))
                .contains("iso r1 paints r2 exhibited r3 | r4 creates r5 exhibited r8");
    }

    @Test
    void multipleClassificationLinksTheTwoSchemas() {
        Run run = portal(
                false, "relate --classes art:Painter xsd:string -k 3", "relate --classes art:Sculptor art:Museum");
        assertThat(run.out())
                .containsPattern(
                        "art:paints / art:exhibited / admin:title +portal:r3 is both art:Museum and admin:ExtResource")
                .containsPattern("art:paints / art:technique *\n")
                .contains("2 property sequences of up to 4 can link art:Sculptor and art:Museum");
    }

    @Test
    void eachEdgeNamesItsKnowledgeBase() {
        assertThat(portal(false, "paths picasso 'reina sofia'").out())
                .contains(
                        "2  portal:r1 -[art:paints n0]-> portal:r2 -[art:exhibited n1]-> portal:r3", "1 path between");
    }

    @Test
    void whatIsUnknownOrAmbiguousGetsSuggestions() {
        Run run = portal(
                false,
                "paths Picaso Rodin",
                "paths art:Paintr Rodin",
                "INSERT DATA { portal:r9 rdfs:label 'Rodin' }",
                "paths Picasso Rodin",
                "paths Picasso portal:r1");
        assertThat(run.err())
                .contains("nothing is called 'Picaso'; did you mean portal:r1?")
                .contains("no knowledge base mentions art:Paintr; did you mean art:Painter")
                .contains("'Rodin' names several things; choose from portal:r6, portal:r9")
                .contains("both ends are portal:r1");
        assertThat(run.out()).doesNotContain("0 paths");
    }

    @Test
    void valuesOutOfRangeAreWrongUsage() {
        for (String flags : List.of(
                "-k 0",
                "-k 31",
                "--limit 0",
                "--weight n0=-1",
                "--weight n0",
                "--out a.png",
                "--radius 2",
                "--strategy best")) {
            assertThat(portal(false, "paths Picasso Rodin " + flags).status())
                    .as(flags)
                    .isEqualTo(2);
        }
    }

    @Test
    void rankingPrefersRarePredicatesAndFewHubsUnlessWeighted() {
        String hub = IntStream.range(0, 30)
                .mapToObj(i -> "portal:e" + i + " art:likes portal:hub .")
                .collect(Collectors.joining());
        Run run = portal(
                true,
                "INSERT DATA { portal:a art:likes portal:hub; art:rare portal:m . portal:b art:likes portal:hub; art:rare portal:m . "
                        + hub + " }",
                "use n3",
                "INSERT DATA { portal:a art:likes portal:n . portal:b art:likes portal:n }",
                "paths portal:a portal:b --rank",
                "paths portal:a portal:b --weight art:rare=0.1",
                "paths portal:a portal:b --weight n3=10 --limit 1");
        IntFunction<List<String>> middles = reply -> Lists.transform(
                run.result(reply).getAsJsonArray("paths").asList(),
                path -> local(path.getAsJsonObject().getAsJsonArray("nodes").get(1)));
        assertThat(middles.apply(4)).containsExactly("m", "n", "hub");
        assertThat(middles.apply(5)).containsExactly("n", "hub", "m");
        assertThat(middles.apply(6)).containsExactly("n");
    }

    @Test
    void explainListsHopLimitedSubqueries() {
        assertThat(portal(false, "explain paths Picasso portal:r3 --strategy superpeer")
                        .out())
                .containsPattern("n0 +ρ-path\\(start, n0\\+\\S+, 3\\)")
                .containsPattern("n1 +ρ-path\\(\\S+, end, 3\\)");
    }

    @Test
    void theSubgraphIsWrittenWithLabelsAsText(@TempDir Path folder) throws IOException {
        String out = "paths Rembrandt Rodin --out '" + folder + "/g.";
        Run run = portal(
                false,
                "INSERT DATA { portal:r8 rdfs:label '</svg><b>\"&\\\\N' }",
                out + "ttl'",
                out + "dot'",
                out + "html'");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(RDFParser.source(folder.resolve("g.ttl")).toGraph().size()).isEqualTo(4);
        assertThat(Files.readString(folder.resolve("g.dot")))
                .contains("label=\"</svg><b>\\\"&amp;\\\\N\"", "art:sculpts (n0)");
        assertThat(Files.readString(folder.resolve("g.html")))
                .contains("&lt;/svg&gt;&lt;b&gt;&quot;&amp;", ">Rodin</text>")
                .doesNotContain("<b>", "src=", "href=");
    }
}
