package org.kith.storage.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;

class TermsTest {
    private final List<Node> terms = SampleTerms.awkward();

    @Test
    void termsComeBackExactlyFromTheMiddleOfABuffer() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        all.write(99);
        terms.forEach(term -> all.writeBytes(Terms.encode(term)));
        ByteBuffer decoded = ByteBuffer.wrap(all.toByteArray()).position(1).slice();
        ByteBuffer skipped = decoded.duplicate();
        for (Node term : terms) {
            assertThat(Terms.decode(decoded)).isEqualTo(term);
            Terms.skip(skipped);
            assertThat(skipped.position()).isEqualTo(decoded.position());
        }
        assertThat(decoded.hasRemaining()).isFalse();
    }

    @Test
    void theStoredFormStaysAsItIs() {
        assertThat(hex(Quad.defaultGraphIRI)).isEqualTo("00");
        assertThat(hex(NodeFactory.createBlankNode("b"))).isEqualTo("010162");
        assertThat(hex(SSE.parseNode("'é'@fr"))).isEqualTo("0302c3a9026672");
        assertThat(hex(SSE.parseNode("01"))).isEqualTo("10023031");
        assertThat(hex(SSE.parseNode("'1'^^xsd:byte"))).isEqualTo("060131290462797465");
        assertThat(hex(SSE.parseNode("rdf:type"))).isEqualTo("270474797065");
        assertThat(hex(SSE.parseNode("<http://www.wikidata.org/prop/direct/P>")))
                .isEqualTo("340150");
    }

    @Test
    void aTermCutShortIsDamaged() {
        for (Node term : terms) {
            byte[] bytes = Terms.encode(term);
            for (int length = Math.max(0, bytes.length - 40); length < bytes.length; length++) {
                ByteBuffer cut = ByteBuffer.wrap(bytes, 0, length);
                assertThatThrownBy(() -> Terms.decode(cut.duplicate())).isInstanceOf(KithException.class);
                assertThatThrownBy(() -> Terms.skip(cut.duplicate())).isInstanceOf(KithException.class);
            }
        }
    }

    @Test
    void changedBytesGiveAnotherTermOrAClearError() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            Node term = terms.get(random.nextInt(terms.size()));
            byte[] bytes = Terms.encode(term);
            int at = random.nextInt(Math.min(bytes.length, 40));
            bytes[at] = (byte) (bytes[at] ^ (0x80 | random.nextInt(0x80)));
            try {
                assertThat(Terms.decode(ByteBuffer.wrap(bytes))).isNotEqualTo(term);
            } catch (KithException e) {
                assertThat(e).hasMessageContaining("damaged");
            }
        }
    }

    @Test
    void endlessNestingIsDamage() {
        byte[] bytes = new byte[100_000];
        Arrays.fill(bytes, (byte) 7);
        assertThatThrownBy(() -> Terms.decode(ByteBuffer.wrap(bytes))).isInstanceOf(KithException.class);
    }

    private static String hex(Node term) {
        return HexFormat.of().formatHex(Terms.encode(term));
    }
}
