package org.kith.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.kith.overlay.Progress;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.transport.SimNetwork;
import org.kith.overlay.transport.Traffic;

class HopSurveyTest {
    @ParameterizedTest
    @FieldSource("org.kith.overlay.routing.Schemes#NAMES")
    void theReckonedUpkeepIsWhatAnIdleOverlaySends(String scheme) {
        try (Testbed testbed = launch(scheme, 120)) {
            SimNetwork network = (SimNetwork) testbed.network();
            double reckoned = testbed.hops(10, Progress.NONE).value().upkeepRate();
            // Long enough for the nodes' rounds to fall out of step.
            network.runFor(Duration.ofMinutes(10));
            Traffic before = network.traffic();
            network.runFor(Duration.ofMinutes(20));
            double sent = network.traffic().since(before).bytes() / 1200.0 / 120;
            assertThat(reckoned).isCloseTo(sent, withinPercentage(5));
        }
    }

    @Test
    void stateCountsEveryNeighbourAndTheLookAheadThatComesWithIt() {
        try (Testbed tuned = launch("tuned", 120);
                Testbed segments = launch("segments", 120)) {
            assertThat(bytesPerNeighbour(segments)).isBetween(30.0, 45.0);
            assertThat(bytesPerNeighbour(tuned)).isGreaterThan(bytesPerNeighbour(segments) + 5);
        }
    }

    private static double bytesPerNeighbour(Testbed testbed) {
        HopReport report = testbed.hops(10, Progress.NONE).value();
        return report.stateBytes() / report.meanDegree();
    }

    private static Testbed launch(String scheme, int nodes) {
        TestbedOptions options = new TestbedOptions()
                .nodes(nodes)
                .domains(6)
                .transport(Transport.SIM)
                .storage(false)
                .routing(new Schemes().named(scheme));
        return Testbed.launch(options, Progress.NONE);
    }
}
