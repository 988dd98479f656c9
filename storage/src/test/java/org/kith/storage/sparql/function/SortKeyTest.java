package org.kith.storage.sparql.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnvBase;
import org.apache.jena.sparql.sse.SSE;
import org.junit.jupiter.api.Test;

class SortKeyTest {
    /** In ascending order, and close to each other where Jena's order has cycles. */
    private static final List<Node> ASCENDING =
            Stream.of("""
            _:a  <urn:a>  <urn:b>  ''  '10'  '9'  'b'@de  'a'@en--ltr  'a'@en--rtl  'a'@en
            '-INF'^^xsd:double  '-1e300'^^xsd:double  -1  0.1  0.1e0  '0.1'^^xsd:float  9  '10'^^xsd:int
            9007199254740992e0  9007199254740993  9007199254740993.5  9007199254740994e0  'INF'^^xsd:float  'NaN'^^xsd:double
            false  '1'^^xsd:boolean
            '-0044-03-15T12:00:00'^^xsd:dateTime  '0000-02-29T00:00:00'^^xsd:dateTime  '--02-29'^^xsd:gMonthDay  '2019'^^xsd:gYear  '2019-12'^^xsd:gYearMonth
            '2019-12-31T23:00:00'^^xsd:dateTime  '2019-12-31T24:00:00'^^xsd:dateTime
            '2020-01-01T12:00:00+05:00'^^xsd:dateTime  '2020-01-01T10:00:00Z'^^xsd:dateTimeStamp
            '2020-01-01T11:00:00'^^xsd:dateTime  '2020-01-01T11:00:00.000000001Z'^^xsd:dateTime
            '2020-01-01T24:00:00'^^xsd:dateTime  '2020-01-01T20:00:00-05:00'^^xsd:dateTime  '12020-01-01T00:00:00'^^xsd:dateTime
            '2020-01-02+14:00'^^xsd:date  '2020-01-01-12:00'^^xsd:date  '2020-01-02'^^xsd:date
            '12:00:00+05:00'^^xsd:time  '10:00:00Z'^^xsd:time  '11:00:00'^^xsd:time
            '-P1Y'^^xsd:duration  'PT9H'^^xsd:dayTimeDuration  'PT10H'^^xsd:duration  'P29D'^^xsd:duration
            'P1M'^^xsd:yearMonthDuration  'P31D'^^xsd:duration  'P1Y'^^xsd:duration  'P400D'^^xsd:duration
            '10'^^<urn:t>  '2020-13-01'^^xsd:date  '9'^^<urn:t>  'x'^^xsd:integer
            <<(<urn:a> <urn:p> 9)>>  <<(<urn:a> <urn:p> 10)>>  <<(<urn:b> <urn:p> <urn:a>)>>
            """.strip().split("  |\n")).map(SSE::parseNode).toList();

    @Test
    void everyPairOfTermsStandsAsListed() {
        List<SortKey> keys = Stream.concat(Stream.of(Node.ANY), ASCENDING.stream())
                .map(SortKey::of)
                .toList();
        for (int i = 0; i < keys.size(); i++) {
            for (int j = 0; j < keys.size(); j++) {
                assertThat(Integer.signum(keys.get(i).compareValue(keys.get(j))))
                        .as("%s and %s", keys.get(i), keys.get(j))
                        .isEqualTo(Integer.compare(i, j));
            }
        }
    }

    @Test
    void theOrderOfRandomTermsIsTransitiveAndAgreesWithLessThan() {
        Random random = new Random(1);
        List<Node> terms = new ArrayList<>(ASCENDING);
        Stream.generate(() -> term(random)).limit(400).forEach(terms::add);
        List<SortKey> sorted =
                terms.stream().distinct().map(SortKey::of).sorted().toList();
        int comparable = 0;
        // An order is total if one sequence agrees with it in every pair.
        for (int i = 0; i < sorted.size(); i++) {
            for (SortKey later : sorted.subList(i + 1, sorted.size())) {
                SortKey key = sorted.get(i);
                assertThat(key.compareTo(later) < 0 && later.compareTo(key) > 0)
                        .as("%s < %s", key, later)
                        .isTrue();

                if (key.kind() == later.kind() && key.number() != null) {
                    assertThat(isLess(later.term(), key.term()))
                            .as("%s < %s", later, key)
                            .isFalse();
                    comparable += isLess(key.term(), later.term()) ? 1 : 0;
                }
            }
        }
        assertThat(comparable).isGreaterThan(5000);
    }

    private static boolean isLess(Node a, Node b) {
        Expr less = Corrections.applied(new E_LessThan(NodeValue.makeNode(a), NodeValue.makeNode(b)));
        return Functions.holds(less, BindingFactory.empty(), new FunctionEnvBase());
    }

    private static Node term(Random random) {
        String zone = List.of("", "", "Z", "+05:30", "-08:00", "+14:00").get(random.nextInt(6));
        String day = "2020-0" + (2 + random.nextInt(2)) + "-"
                + List.of("01", "02", "29").get(random.nextInt(3));
        String time = "%02d:30:00".formatted(random.nextInt(24));
        return SSE.parseNode(
                switch (random.nextInt(6)) {
                    case 0 -> "'" + day + "T" + time + zone + "'^^xsd:dateTime";
                    case 1 -> "'" + day + zone + "'^^xsd:date";
                    case 2 -> "'" + time + zone + "'^^xsd:time";
                    case 3 -> "'P" + random.nextInt(4) + "M" + random.nextInt(70) + "D'^^xsd:duration";
                    default ->
                        "'" + List.of("", "-", "0", "1677721").get(random.nextInt(4)) + random.nextInt(10) + "'^^xsd:"
                                + List.of("integer", "decimal", "float", "double")
                                        .get(random.nextInt(4));
                });
    }
}
