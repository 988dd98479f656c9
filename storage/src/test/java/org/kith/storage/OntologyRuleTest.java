package org.kith.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.shared.PrefixMapping;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Step;
import org.kith.storage.read.Part;
import org.kith.storage.sparql.Sparql;

/** The examples of the two-tier paper's section 2, with the ontologies in samples/context. */
class OntologyRuleTest {
    private static final String NS = "http://example.org/context#";
    private static final String PREFIX = "PREFIX : <" + NS + "> ";
    private static final Placement RULE = Placement.ontology(sample("upper.ttl"));
    private static final Domain INDOORS = new Domain(NS + "IndoorSpace");
    private static final Domain OUTDOORS = new Domain(NS + "OutdoorSpace");
    private static final Domain PERSON = new Domain(NS + "Person");

    private final Peers peers = new Peers(1, RULE).add(4, INDOORS.iri(), OUTDOORS.iri(), PERSON.iri());
    private final RdfPeer home = peers.list.get(0);
    private final RdfPeer park = peers.list.get(1);

    private static Part sample(String name) {
        Path file = Path.of(System.getProperty("kith.root"), "samples", "context", name);
        return Peers.part(
                ImmutableList.copyOf(RDFParser.source(file).toDatasetGraph().find()));
    }

    private static Placement rule(String turtle) {
        return Placement.ontology(ImmutableList.copyOf(RDFParser.fromString(turtle, Lang.TTL)
                .prefixes(PrefixMapFactory.create(PrefixMapping.Standard))
                .toDatasetGraph()
                .find()));
    }

    @BeforeEach
    void load() {
        home.load(sample("home.ttl"), new Meter(), count -> {});
        park.load(sample("park.ttl"), new Meter(), count -> {});
    }

    @AfterEach
    void close() {
        peers.close();
    }

    private List<Domain> storing(String triple) {
        return RULE.clusters().stream()
                .filter(cluster -> !peers.rows(PREFIX + "SELECT * { " + triple + " }", cluster)
                        .isEmpty())
                .toList();
    }

    private Step lookup(String pattern) {
        Query query = Sparql.parse(PREFIX + "SELECT * { " + pattern + " }", PrefixMapping.Standard);
        return Iterables.getOnlyElement(Iterables.filter(
                peers.any().explain(query, QueryOptions.DEFAULT).value().steps(),
                step -> step.kind() != Step.Kind.CHANGES));
    }

    @Test
    void theLeafClassesAreTheClusters() {
        assertThat(RULE.clusters())
                .extracting(cluster -> cluster.iri().substring(NS.length()))
                .containsExactly(
                        "Activity", "Application", "Device", "IndoorSpace", "OutdoorSpace", "Person", "Service");
        assertThat(RULE.domainsUnder(NS + "Location")).containsExactly(INDOORS, OUTDOORS);
        assertThatThrownBy(() -> RULE.domain(NS + "Location")).hasMessageContaining("is no leaf class");
    }

    @Test
    void johnInTheBedroomAndItsLightAreIndoors() {
        assertThat(storing(":John :locatedIn :Bedroom")).containsExactly(INDOORS);
        assertThat(storing(":Bedroom :lightLevel 'low'")).containsExactly(INDOORS);
        assertThat(storing(":Mower :locatedIn :SouthLawn")).containsExactly(OUTDOORS);
    }

    @Test
    void aQueryForJohnsPlaceGoesIndoorsAndOutdoors() {
        Step step = lookup(":John :locatedIn ?x");
        assertThat(step.domains()).containsExactly(INDOORS, OUTDOORS);

        assertThat(step.rows()).isOne();
    }

    @Test
    void referencesStandInForTheLowerOntologiesThatTheAskerLacks() {
        assertThat(lookup("?who :locatedIn :Bedroom").domains()).containsExactly(INDOORS);
        assertThat(lookup(":Bedroom :lightLevel ?level").domains()).containsExactly(INDOORS);
    }

    @Test
    void aLowerRangeNarrowsDataButCannotHideItFromQueries() {
        Peers.update(park, PREFIX + "INSERT DATA { :locatedIn rdfs:range :IndoorSpace . :Rake :locatedIn :Unknown }");
        assertThat(storing(":Rake :locatedIn :Unknown")).containsExactly(INDOORS);
        Peers.update(
                park,
                PREFIX + "DELETE DATA { :locatedIn rdfs:range :IndoorSpace };"
                        + "INSERT DATA { :locatedIn rdfs:range :Person . :Flea :locatedIn :John }");
        assertThat(storing(":Flea :locatedIn ?x")).containsExactly(OUTDOORS);
    }

    @Test
    void aNodesMajorClusterIsThatOfMostOfItsDataAndItRegistersInItsMinorOnes() {
        assertThat(Placement.largestFirst(RULE.weigh(sample("home.ttl"))))
                .startsWith(INDOORS)
                .contains(PERSON);
        assertThat(Placement.largestFirst(RULE.weigh(sample("park.ttl")))).startsWith(OUTDOORS);
        assertThat(storing(":John :age 30")).containsExactly(PERSON);
        assertThat(peers.any().holdings(NodeFactory.createURI(NS + "age")).value())
                .isNotEmpty()
                .allSatisfy(held -> assertThat(peers.domainOf(held.node())).isEqualTo(PERSON));
    }

    @Test
    void whatNoOntologyKnowsStaysInItsPublishersMajorCluster() {
        Peers.update(park, "INSERT DATA { <urn:s> <urn:p> <urn:o> }");
        assertThat(storing("<urn:s> <urn:p> <urn:o>")).containsExactly(OUTDOORS);
    }

    @Test
    void keysArePairsSoOneSubjectsTriplesSpreadOverItsCluster() {
        Peers.update(
                home,
                IntStream.range(0, 100)
                        .mapToObj(i -> "<urn:s> <urn:p" + i + "> <urn:o> .")
                        .collect(Collectors.joining("", "INSERT DATA {", "}")));
        for (String term : List.of("urn:s", "urn:o")) {
            assertThat(peers.any().holdings(NodeFactory.createURI(term)).value())
                    .hasSize(4);
        }
        assertThat(peers.rows("SELECT * { <urn:s> ?p ?o }")).hasSize(100);
        assertThat(peers.rows("SELECT * { ?s <urn:p7> <urn:o> }")).hasSize(1);
    }

    @Test
    void hotPairsAreFoundWholeAndWithdrawnWhole() {
        Peers.update(
                home,
                IntStream.range(0, 3000)
                        .mapToObj(i -> "<urn:" + i + "> :locatedIn :Kitchen . :John :homeAddress " + i + " .")
                        .collect(Collectors.joining("", PREFIX + "INSERT DATA {", "}")));
        assertThat(peers.rows(PREFIX + "SELECT * { ?s :locatedIn :Kitchen }")).hasSize(3000);
        assertThat(peers.rows(PREFIX + "SELECT * { :John :homeAddress ?o }")).hasSize(3001);
        assertThat(peers.unloadAll()).isZero();
    }

    @Test
    void rulesAreEqualWhenTheirAxiomsAre() {
        Placement one = rule(
                "<urn:ex:A> rdfs:subClassOf <urn:ex:B>, [] . <urn:ex:C> a owl:Class . <urn:ex:file> a owl:Ontology .");
        assertThat(rule("<urn:ex:C> a owl:Class ; rdfs:label 'C' . <urn:ex:A> rdfs:subClassOf <urn:ex:B> ."))
                .isEqualTo(one);
        assertThat(Placement.parse(one.text())).isEqualTo(one).isNotEqualTo(RULE);
        assertThat(one.toString())
                .isNotEqualTo(rule("<urn:ex:A> a owl:Class . <urn:ex:C> a owl:Class .")
                        .toString());
        assertThat(rule("<urn:ex:A> rdfs:subClassOf <urn:ex:B> . <urn:ex:B> rdfs:subClassOf <urn:ex:A> .")
                        .clusters())
                .hasSize(2);
        assertThatThrownBy(() -> rule("<urn:ex:a> <urn:ex:b> <urn:ex:c> .")).hasMessageContaining("has no class");
    }
}
