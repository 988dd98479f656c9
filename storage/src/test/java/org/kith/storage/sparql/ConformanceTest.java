package org.kith.storage.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConformanceTest {
    @Test
    void passesEveryW3cQueryTestThatJenaPasses() {
        W3cSuite.Outcome outcome = W3cSuite.run(MemorySource::new);

        assertThat(outcome.failed()).isEmpty();
        assertThat(outcome.passed()).hasSizeGreaterThanOrEqualTo(507);
    }
}
