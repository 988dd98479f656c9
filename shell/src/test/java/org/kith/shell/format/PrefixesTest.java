package org.kith.shell.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.junit.jupiter.api.Test;
import org.kith.storage.sparql.Sparql;

class PrefixesTest {
    private final Prefixes prefixes = new Prefixes();

    @Test
    void theUserBeatsTheFirstFileWhichBeatsWhatIsWellKnown() {
        prefixes.learn(Map.of("dc", "urn:first:", "rdf", "urn:wrong:"));
        prefixes.learn(Map.of("dc", "urn:second:"));
        assertThat(prefixes.expand("dc:a")).isEqualTo("urn:first:a");
        assertThat(prefixes.expand("rdf:type")).startsWith("http://www.w3.org/");
        prefixes.declare(Map.of("dc", "urn:mine:"));
        assertThat(prefixes.expand("dc:a")).isEqualTo("urn:mine:a");
    }

    @Test
    void outputPrefersAPrefixThatSaysSomething() {
        prefixes.learn(Map.of("", "urn:a:", "j.0", "urn:a:", "swc", "urn:a:", "ns1", "urn:b:"));
        assertThat(prefixes.shorten("urn:a:x")).isEqualTo("swc:x");
        assertThat(prefixes.shorten(prefixes.expand("ns1:x"))).isEqualTo("<urn:b:x>");
    }

    @Test
    void whatIsShownCanBeTypedInAQuery() {
        prefixes.learn(
                Map.of("", "http://example.org/", "_bad", "http://example.org/a/", "xml", "urn:x:", "été", "urn:e:"));
        List<String> iris = new ArrayList<>(List.of("http://example.org/a/b", "urn:x:a", "urn:e:a"));
        for (String local : List.of("", "Zürich", "1", "a.b", "a.", "-a", "Io_(moon)", "a%20b", "µ", "a#b")) {
            iris.add("http://example.org/" + local);
        }
        for (String iri : iris) {
            String shown = prefixes.shorten(iri);
            Query query = Sparql.parse("DESCRIBE " + shown, prefixes.asMapping());
            assertThat(query.getResultURIs()).as(shown).containsExactly(NodeFactory.createURI(iri));
            assertThat(prefixes.expand(shown)).isEqualTo(iri);
        }
        assertThat(prefixes.shorten("http://example.org/Zürich")).isEqualTo(":Zürich");
    }
}
