package org.kith.shell.command.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kith.shell.Run;

/** Aliases, names and class links, on graphs that are small enough to work out the answer by eye. */
class SmallSearchesTest {
    private static final String PREFIXES = """
            @prefix : <urn:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix schema: <https://schema.org/> .
            @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
            """;
    private static final String SHOPS = ":soldBy rdfs:domain :Book ; rdfs:range :Shop . ";

    @TempDir
    Path folder;

    /** The replies to some commands, after the triples have been cut over three knowledge bases. */
    private List<JsonObject> ask(String turtle, String... commands) {
        try {
            Path file = Files.writeString(folder.resolve("a.ttl"), PREFIXES + turtle);
            String script = "load '" + file + "' --spread hash\n" + String.join("\n", commands);
            List<JsonObject> replies = Run.piped(
                            script, "shell", "--nodes", 3, "--transport", "sim", "--json", "--keep-going")
                    .replies();
            return replies.subList(1, replies.size());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static JsonObject result(JsonObject reply) {
        assertThat(reply.get("complete").getAsBoolean()).as("%s", reply).isTrue();
        return reply.getAsJsonObject("result");
    }

    private static String byLength(JsonObject reply) {
        return result(reply).get("byLength").toString();
    }

    /** Such as "wrote soldBy". */
    private static List<String> sequences(JsonObject reply) {
        return result(reply).getAsJsonArray("associations").asList().stream()
                .map(one -> one.getAsJsonObject().getAsJsonArray("properties").asList().stream()
                        .map(property -> property.getAsString().replace("urn:", ""))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static List<String> warnings(JsonObject reply) {
        return reply.getAsJsonArray("warnings").asList().stream()
                .map(JsonElement::getAsString)
                .toList();
    }

    @Test
    void aliasesJoinThePathsOfBothEndsWhereTheyMeet() {
        assertThat(ask(
                        ":x :p :a . :a owl:sameAs :b . :b :p :y . :v :p :c . :c owl:sameAs :d . :e owl:sameAs :d, :f . :f :p :w .",
                        "paths <urn:x> <urn:y> --same-as -k 2",
                        "paths <urn:v> <urn:w> --same-as -k 2 --directed"))
                .map(SmallSearchesTest::byLength)
                .containsExactly("[0,1]", "[0,1]");
    }

    @Test
    void whatABarredAliasHidIsExaminedToo() {
        assertThat(ask(
                        ":x owl:sameAs :m . :m owl:sameAs :a ; a :Bad . :x :p :c . :c :p :a ; a :Hidden . :a :p :y .",
                        "paths <urn:x> <urn:y> --same-as -k 3 --avoid <urn:Bad>",
                        "paths <urn:x> <urn:y> --same-as -k 3 --avoid <urn:Bad> --avoid <urn:Hidden>",
                        "paths <urn:x> <urn:y> --same-as -k 3 --avoid <urn:Bad> --via <urn:Hidden>"))
                .map(SmallSearchesTest::byLength)
                .containsExactly("[0,0,1]", "[0,0,0]", "[0,0,1]");
    }

    @Test
    void theClassOfAnEntityDoesNotCountWhereItIsThePredicate() {
        assertThat(ask(":x :p :y ; :q :p . :p :q :y ; a :C .", "paths <urn:x> <urn:y> -k 2 --via <urn:C>"))
                .map(SmallSearchesTest::byLength)
                .containsExactly("[0,1]");
    }

    @Test
    void aNameMayHaveSlashesAndHashes() {
        List<String> iris = List.of(
                "http://e.org/band/AC/DC",
                "http://e.org/ns#TCP/IP",
                "urn:film:Face/Off",
                "http://e.org/HIV/AIDS_in_C%C3%B4te/",
                "http://e.org/Either%2FOr/Neither",
                "http://e.org/lang/C#",
                "http://e.org/lang/C++%2F11");
        String[] commands =
                List.of("AC/DC", "tcp/ip", "Face/Off", "HIV/AIDS in Cote", "Either/Or/Neither", "C#", "C++/11").stream()
                        .map(name -> "paths '" + name + "' <urn:y> -k 1")
                        .toArray(String[]::new);
        String others = "<http://e.org/DC> :p :y . <http://e.org/Marvel/DC> :p :y . <http://e.org/lang/C> :p :y .";
        assertThat(ask(
                        others
                                + iris.stream()
                                        .map(iri -> "<" + iri + "> :p :y . ")
                                        .collect(Collectors.joining()),
                        commands))
                .map(reply -> result(reply).get("from").getAsString())
                .isEqualTo(iris);
    }

    @Test
    void aLabelOnAliasesNamesOneEntityOnlyIfTheyAreMerged() {
        List<JsonObject> replies = ask(
                ":a rdfs:label 'Paris' ; :p :x ; owl:sameAs :m . :b rdfs:label 'Paris'@fr ; :p :y ; owl:sameAs :m . :x :p :y .",
                "paths Paris <urn:y> -k 2 --same-as",
                "paths <urn:x> <urn:y> -k 2 --same-as --via Paris",
                "paths <urn:x> <urn:y> -k 2 --same-as --avoid Paris",
                "paths Paris <urn:y> -k 2 --same-as --avoid <urn:m>",
                "paths Paris <urn:y> -k 2");
        assertThat(replies.subList(0, 3)).map(SmallSearchesTest::byLength).containsExactly("[1,1]", "[0,1]", "[1,0]");
        assertThat(warnings(replies.get(0))).isEmpty();
        assertThat(warnings(replies.get(3))).singleElement().asString().contains("has parted", "<urn:a>");
        assertThat(replies.get(4).get("error").getAsString()).contains("'Paris' names several things");
    }

    @Test
    void aNamesakeIsNotOverlookedAmongManyAliases() {
        String aliases = IntStream.range(0, 60)
                .mapToObj(i -> ":a" + i + " rdfs:label 'Paris' ; owl:sameAs :m . ")
                .collect(Collectors.joining());
        JsonObject reply = Iterables.getOnlyElement(
                ask(aliases + ":m :p :y . :zzzz rdfs:label 'Paris' .", "paths Paris <urn:y> --same-as"));
        assertThat(reply.get("error").getAsString()).endsWith("choose from :a0, :zzzz");
    }

    @Test
    void aDomainOrRangeMayBeBuiltFromOtherClasses() {
        List<JsonObject> replies = ask(SHOPS + """
                :wrote rdfs:domain [ owl:unionOf (:Person :Org) ] ; rdfs:range :Book .
                :nested rdfs:domain [ owl:unionOf (:Robot [ owl:unionOf (:Org :Person) ]) ] ; rdfs:range [ owl:unionOf (:Film :Book) ] .
                :named rdfs:domain :Agent ; rdfs:range :Book . :Agent owl:equivalentClass [ owl:disjointUnionOf (:Person :Org) ] .
                :inherits rdfs:subPropertyOf :wrote .
                :includes schema:domainIncludes :Org, :Person ; schema:rangeIncludes :Book .
                :both rdfs:domain [ owl:intersectionOf (:Person :Adult) ] ; rdfs:range :Book .
                :other rdfs:domain [ owl:unionOf (:Robot :Org) ] ; rdfs:range :Book .
                :endless rdfs:domain [ owl:unionOf _:ring ] ; rdfs:range :Book . _:ring rdf:first :Person ; rdf:rest _:ring .
                """, "relate --classes <urn:Person> <urn:Shop>");
        assertThat(sequences(replies.get(0)))
                .containsExactly(
                        "both soldBy",
                        "endless soldBy",
                        "includes soldBy",
                        "inherits soldBy",
                        "named soldBy",
                        "nested soldBy",
                        "wrote soldBy");
        assertThat(warnings(replies.get(0))).isEmpty();
    }

    @Test
    void theDataGivesTheDomainsAndRangesThatTheSchemaLacks() {
        List<JsonObject> replies = ask(
                SHOPS + """
                :noRange rdfs:domain :Person . :noDomain rdfs:range :Book .
                :restricted rdfs:domain [ owl:complementOf :Shop ] ; rdfs:range :Book .
                :Person rdfs:subClassOf :Agent . :Org rdfs:subClassOf :Agent .
                :ann a :Person, :Agent, owl:Thing ; :noRange :b ; :noDomain :b ; :neither :b ; :restricted :b ; :implied :untyped ; :age 7 .
                :b a :Book . :untyped :soldBy :s .
                :ann :has :cat . :cat a :Cat . :library a :Library ; :has :b .
                """,
                "relate --classes <urn:Person> <urn:Shop>",
                "relate --classes <urn:Person> xsd:integer",
                "relate --classes <urn:Org> <urn:Shop>");
        assertThat(sequences(replies.get(0)))
                .containsExactly(
                        "implied soldBy", "neither soldBy", "noDomain soldBy", "noRange soldBy", "restricted soldBy");
        assertThat(warnings(replies.get(0))).isEmpty();
        assertThat(sequences(replies.get(1))).containsExactly("age");
        assertThat(sequences(replies.get(2))).isEmpty();
    }

    @Test
    void sequencesThatNeedNoEntityOfTwoClassesComeFirst() {
        assertThat(ask(
                        ":odd a :Person, :Shop . :s a :Shop ; :a :b . :ann a :Person ; :z :b . :b a :Book .",
                        "relate --classes <urn:Person> <urn:Book> -k 1"))
                .flatMap(SmallSearchesTest::sequences)
                .containsExactly("z", "a");
    }

    @Test
    void propertiesThatLinkNoKnownClassesAreNamed() {
        JsonObject reply = Iterables.getOnlyElement(ask(
                SHOPS + ":unused rdfs:domain :Person . :ann a :Person ; :likes :u ; :owns :u, :b . :b a :Book .",
                "relate --classes <urn:Person> <urn:Shop>"));
        assertThat(sequences(reply)).containsExactly("owns soldBy");
        assertThat(warnings(reply))
                .satisfiesExactly(
                        whole -> assertThat(whole).contains("properties were left out", ": <urn:likes>, <urn:unused>;"),
                        part -> assertThat(part).contains("triples were left out", "properties <urn:owns>;"));
    }

    @Test
    void theDataOfASilentKnowledgeBaseIsReadFromTheIndex() {
        String books = IntStream.range(0, 9)
                .mapToObj(i -> ":a" + i + " a :Person ; :p" + i + " :b . ")
                .collect(Collectors.joining());
        JsonObject reply = Iterables.getLast(
                ask(books + ":b a :Book .", "kill n1", "settle", "relate --classes <urn:Person> <urn:Book>"));
        assertThat(sequences(reply)).hasSize(9);
        assertThat(warnings(reply)).singleElement().asString().contains("read from the index");
    }
}
