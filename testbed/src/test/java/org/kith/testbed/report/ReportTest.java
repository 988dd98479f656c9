package org.kith.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ReportTest {
    private static final String ODD = "<b>\"R&D\"</b>\u0001";
    private static final Estimate NONE = Estimate.of(DoubleStream.empty());

    @Test
    void anEstimateHasTheSampleDeviationAndLeavesOutWhatWasNotMeasured() {
        assertThat(Estimate.of(DoubleStream.of(1, 2, Double.NaN, 6)).format(2)).isEqualTo("3.00 ± 2.65");
        assertThat(Estimate.of(DoubleStream.of(-0.0001)).format(2)).isEqualTo("0.00");
        assertThat(NONE.format(2)).isEqualTo("-");
    }

    @Test
    void csvKeepsNumbersNumbersAndTextText() {
        DataTable table = new DataTable(
                List.of("a"),
                List.of(List.of("-0.5", "=1+1", "@x", "-1+2", "1,234", "6/24", "say \"hi\"", "two\nlines", "")));
        assertThat(table.csv())
                .isEqualTo("a\r\n-0.5,'=1+1,'@x,'-1+2,\"'1,234\",'6/24,\"say \"\"hi\"\"\",\"two\nlines\",\r\n");
    }

    @Test
    void allTextOfAPageStaysText() throws Exception {
        Report page = new Report(ODD, ODD)
                .heading(ODD)
                .paragraph(ODD)
                .notice(ODD)
                .facts(Map.of(ODD, ODD))
                .table(new DataTable(List.of(ODD), List.of(List.of(ODD))))
                .link(ODD, ODD)
                .figure(chart(false, List.of(ODD, "1"), 1, 2), ODD)
                .figure(chart(false, List.of("1", "2"), 1, 2), ODD)
                .figure(new Heatmap(ODD, ODD, ODD, List.of("<b>"), Arrays.asList(2.0)), ODD)
                .figure(new SiteMap(ODD, List.of("<b>"), List.of(new SiteMap.Dot(0, 0, 0)), List.of()), ODD);
        Document parsed = parse(page.html());
        assertThat(parsed.getElementsByTagName("b").getLength()).isZero();
        assertThat(parsed.getElementsByTagName("svg").getLength()).isEqualTo(4);
        assertThat(parsed.getElementsByTagName("td").item(0).getTextContent()).startsWith("<b>\"R&D\"</b>");
    }

    @Test
    void equalFactorsAreEquallyFarApartOnLogarithmicAxes() throws Exception {
        var circles =
                parse(chart(true, List.of("100", "1", "10"), 400, 4, 40).svg()).getElementsByTagName("circle");
        for (String coordinate : List.of("cx", "cy")) {
            double[] at = IntStream.range(0, 3)
                    .mapToDouble(i -> Double.parseDouble(circles.item(i)
                            .getAttributes()
                            .getNamedItem(coordinate)
                            .getNodeValue()))
                    .toArray();
            assertThat(at[1] - at[0]).isCloseTo(at[2] - at[1], within(0.2));
            assertThat(Math.abs(at[1] - at[0])).isGreaterThan(100);
        }
    }

    @Test
    void aChartDrawsEveryValueThatItHasHoweverFewOrFlat() throws Exception {
        for (double[] values :
                new double[][] {{0, 0}, {100, 100}, {-3, 1e9}, {Double.NaN, 1e-4}, {Double.NaN, Double.NaN}}) {
            for (boolean log : new boolean[] {false, true}) {
                assertThat(parse(chart(log, List.of("0", "5"), values).svg())
                                .getElementsByTagName("circle")
                                .getLength())
                        .isEqualTo((int)
                                Arrays.stream(values).filter(Double::isFinite).count());
            }
        }
    }

    @Test
    void ticksAreRoundAndEncloseTheValues() {
        assertThat(Scale.linear(2.43, 3.31).ticks().stream().map(Scale::label))
                .containsExactly("2.4", "2.6", "2.8", "3", "3.2", "3.4");
        assertThat(Scale.linear(100, 100).ticks()).startsWith(0.0).endsWith(100.0);
        assertThat(Scale.logarithmic(80, 2000).ticks().stream().map(Scale::label))
                .containsExactly("100", "200", "500", "1,000", "2,000");
    }

    private static Chart chart(boolean log, List<String> xs, double... values) {
        List<Estimate> estimates = Arrays.stream(values)
                .mapToObj(value -> new Estimate(value, Double.NaN))
                .toList();
        List<Chart.Series> series = List.of(
                new Chart.Series(ODD, 0, 0, estimates),
                new Chart.Series(ODD, 1, 1, Collections.nCopies(xs.size(), NONE)));
        return new Chart(ODD, new Chart.Axis(ODD, log), new Chart.Axis(ODD, log), xs, series);
    }

    private static Document parse(String markup) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(markup)));
    }
}
