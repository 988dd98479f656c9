package org.kith.shell;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DamagedInputTest {
    /** None names a file, so no damage can make one write. */
    private static final List<String> STATEMENTS = List.of(
            "nodes",
            "use n1",
            "help route",
            "route 'n2'",
            "hops --messages=4",
            "where <http://a.example/s>",
            "refs rdf:type # a comment",
            "PREFIX a: <http://a.example/>\nSELECT * {\n ?s a:p \"x\\\"y\"@en, '''z''' FILTER(?s < 3) }\nLIMIT 2",
            "query --domain http://a.example ASK { ?s ?p [] };",
            "explain CONSTRUCT WHERE { ?s ?p ?o }",
            "INSERT DATA { <http://a.example/s> <http://a.example/p> 1.5e3 }");

    private static final String SIGNS = "{}<>()[]\"'\\#;:=-?@^ \t\n\r\0\u001b\u00a0“é\ud83d";

    @Test
    void damagedCommandsGetAnAnswerOrAPlainErrorAndTheShellGoesOn() {
        var random = new SplittableRandom(1);
        int answered = 0;
        int refused = 0;
        for (int round = 0; round < 25; round++) {
            var script = new StringBuilder();
            for (int i = 0; i < 20; i++) {
                script.append(damage(STATEMENTS.get(random.nextInt(STATEMENTS.size())), random))
                        .append('\n');
            }
            Run run =
                    Run.piped(script.toString(), "shell", "--nodes", 3, "--transport", "sim", "--json", "--keep-going");
            assertThat(run.err()).as("round " + round).doesNotContain("\u001b");
            for (JsonObject reply : run.replies()) {
                if (reply.get("ok").getAsBoolean()) {
                    answered++;
                } else {
                    refused++;
                    assertThat(reply.get("error").getAsString())
                            .as("round " + round)
                            .isNotBlank()
                            .doesNotContainPattern("Exception|java\\.|--debug");
                }
            }
        }
        assertThat(answered).isGreaterThan(20);
        assertThat(refused).isGreaterThan(100);
    }

    private static String damage(String whole, SplittableRandom random) {
        var text = new StringBuilder(whole);
        for (int wounds = 1 + random.nextInt(2); wounds > 0 && !text.isEmpty(); wounds--) {
            int at = random.nextInt(text.length());
            switch (random.nextInt(3)) {
                case 0 -> text.insert(at, SIGNS.charAt(random.nextInt(SIGNS.length())));
                case 1 -> text.setCharAt(at, (char) random.nextInt(256));
                default -> text.delete(at, at + 1 + random.nextInt(6));
            }
        }
        return text.toString();
    }
}
