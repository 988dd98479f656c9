package org.kith.testbed.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kith.testbed.Transport;

class MachineLimitsTest {
    private static final long GIB = 1L << 30;

    private final List<String> warnings = new ArrayList<>();

    @Test
    void autoKeepsAThousandNodesOnZeroMqWithinTwentyThousandDescriptors() {
        assertThat(new MachineLimits(20_000, 4 * GIB).choose(Transport.AUTO, 1000, true, warnings::add))
                .isEqualTo(Transport.INPROC);
        assertThat(warnings).isEmpty();
    }

    @Test
    void autoFallsBackAndSaysWhichLimitItMet() {
        assertThat(new MachineLimits(1024, 4 * GIB).choose(Transport.AUTO, 1000, false, warnings::add))
                .isEqualTo(Transport.SIM);
        assertThat(new MachineLimits(20_000, GIB / 4).choose(Transport.AUTO, 1000, false, warnings::add))
                .isEqualTo(Transport.SIM);
        assertThat(warnings.get(0)).contains("simulator", "the limit is 1024", "ulimit -n");
        assertThat(warnings.get(1)).contains("simulator", "MiB of heap, and there are 256");
    }

    @Test
    void whatCannotFitIsRefusedAtOnce() {
        MachineLimits machine = new MachineLimits(20_000, 4 * GIB);
        assertThatThrownBy(() -> machine.choose(Transport.TCP, 256, false, warnings::add))
                .hasMessageContainingAll("256 nodes on tcp", "file descriptors", "--transport auto");
        assertThatThrownBy(() -> machine.choose(Transport.AUTO, 5_000_000, false, warnings::add))
                .hasMessageContainingAll("5000000 nodes on sim", "KITH_OPTS");
    }
}
