package org.kith.storage;

import static org.apache.jena.graph.NodeFactory.createURI;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kith.overlay.Meter;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Holding;
import org.kith.storage.index.Placement;
import org.kith.storage.index.Reference;
import org.kith.storage.index.Role;

class PlacementTest {
    private static final Domain W3 = new Domain("http://www.w3.org");
    private static final Domain A = new Domain("http://a.example");
    private static final Domain B = new Domain("http://b.example");

    private final Peers peers = new Peers(1).add(4, W3.iri(), "http://example.com", A.iri(), B.iri());

    @AfterEach
    void close() {
        peers.close();
    }

    private List<Reference> references(String iri) {
        return peers.any().references(createURI(iri)).value();
    }

    private List<Holding> holdings(String iri) {
        return peers.any().holdings(createURI(iri)).value();
    }

    /** The shape of the small-world paper's example in section 4.2, with other values. */
    @Test
    void aContactIsStoredInItsClassesDomainAndReferredToFromItsOwn() {
        String me = "http://example.com/contact#me";
        String contact = "http://www.w3.org/2000/10/swap/pim/contact#";
        peers.load("PREFIX c: <" + contact + "> <" + me + "> a c:Person ; c:firstName 'First' ; c:lastName 'Last' ;"
                + " c:mailbox <mailto:me@example.com> .");

        assertThat(holdings(me)).singleElement().satisfies(holding -> {
            assertThat(holding.domain()).isEqualTo(W3);
            assertThat(peers.domainOf(holding.node())).isEqualTo(W3);
            assertThat(holding.quads()).isEqualTo(4);
        });
        assertThat(references(me)).containsExactly(new Reference(W3, List.of(Role.SUBJECT)));
        assertThat(Placement.host().home(createURI(me))).isEqualTo(new Domain("http://example.com"));
        assertThat(references(contact + "Person")).isEmpty();
        assertThat(references(contact + "firstName")).isEmpty();
        assertThat(references("mailto:me@example.com")).containsExactly(new Reference(W3, List.of(Role.OBJECT)));
        assertThat(peers.rows("SELECT * { <" + me + "> ?p ?o }")).hasSize(4);
        assertThat(peers.rows("SELECT * { ?s ?p ?o }"))
                .as("queries never see references")
                .hasSize(4);
    }

    @Test
    void ofSeveralClassesOneIsChosenAndTheOthersAreReferredTo() {
        peers.load("<urn:ex:s> a <http://b.example/C>, <http://a.example/C> .");
        assertThat(holdings("urn:ex:s")).extracting(Holding::domain).containsExactly(A);
        assertThat(references("http://b.example/C")).containsExactly(new Reference(A, List.of(Role.OBJECT)));
    }

    @Test
    void anUntypedSubjectGoesWithMostOfItsPredicates() {
        peers.load("<urn:ex:s> <http://b.example/p> 1, 2 ; <http://a.example/p> 3 .");
        assertThat(holdings("urn:ex:s")).extracting(Holding::domain).containsExactly(B);
    }

    @Test
    void copiesOfATripleInTwoDomainsAreOneAnswerAndDomainsNarrowAQuery() {
        peers.load("<urn:ex:s> <http://b.example/p> 'v' .");
        peers.list
                .get(0)
                .load(
                        Peers.part(List.of(
                                SSE.parseQuad("(<urn:x-arq:DefaultGraph> <urn:ex:s> <http://b.example/p> 'v')"),
                                SSE.parseQuad("(<urn:x-arq:DefaultGraph> <urn:ex:s> rdf:type <http://a.example/C>)"))),
                        new Meter(),
                        count -> {});
        assertThat(references("urn:ex:s")).extracting(Reference::usedIn).containsExactly(A, B);
        assertThat(peers.rows("SELECT * { ?s ?p 'v' }")).hasSize(1);
        assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(2);
        assertThat(peers.rows("SELECT * { ?s ?p ?o }", B)).hasSize(1);
        assertThat(peers.rows("SELECT * { ?s ?p 'v' }", W3)).isEmpty();
    }

    @Test
    void aKeyThatGrowsHotOverManyLoadsIsSplitOverItsDomain() {
        for (int load = 0; load < 12; load++) {
            peers.load(IntStream.range(400 * load, 400 * load + 500)
                    .mapToObj(i -> "<urn:ex:" + i + "> a <http://a.example/C> .")
                    .collect(Collectors.joining()));
        }
        assertThat(holdings("http://a.example/C")).extracting(Holding::node).hasSize(4);
        assertThat(peers.rows("SELECT * { ?s a <http://a.example/C> }")).hasSize(4900);
        assertThat(peers.rows("SELECT * { ?s ?p ?o }")).hasSize(4900);
    }

    @ParameterizedTest
    @CsvSource({
        "http://example.com/terms/Person, http://example.com",
        "HTTP://user:secret@Example.COM:8080/a@b, http://example.com",
        "https://example.com?q=a@b, https://example.com",
        "http://[::1]:80/x, http://[::1]",
        "mailto:me@example.com, mailto:",
        "file:///tmp/x, file:",
        "relative/name, urn:"
    })
    void anIrisDomainIsItsSchemeAndHost(String iri, String domain) {
        assertThat(Placement.host().domain(iri).iri()).isEqualTo(domain);
    }

    @ParameterizedTest
    @CsvSource({
        "http://xmlns.com/foaf/0.1/Person, http://xmlns.com/foaf/0.1/",
        "HTTP://me@Example.COM:8080/A/b#c/d, http://example.com/A/b#",
        "http://example.com/a/b:c?q=x/y, http://example.com/a/",
        "http://example.com, http://example.com/",
        "http://example.com#me, http://example.com/#",
        "urn:isbn:0451450523, urn:isbn:",
        "mailto:me@example.com, mailto:",
        "file:///tmp/x, file:/tmp/",
        "relative/name, urn:"
    })
    void anIrisNamespaceIsItsHostAndPath(String iri, String domain) {
        assertThat(Placement.namespace().domain(iri).iri()).isEqualTo(domain);
        assertThat(Placement.namespace().domain(domain).iri()).isEqualTo(domain);
    }
}
