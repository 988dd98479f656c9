package org.kith.testbed;

import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/**
 * Crashes random nodes as a Poisson process, and starts a new one for each, as in the Bamboo paper's measurements. The
 * number of nodes stays the same, and so does that of each domain.
 */
public final class Churn {
    private final Testbed testbed;
    private final Population population;
    private final RandomGenerator random;
    private final double meanLifeNanos;
    private final @Nullable Member spared;
    private long nextCrash;
    private int crashes;

    Churn(Testbed testbed, Duration medianLifetime, @Nullable Member spared, RandomGenerator random) {
        if (testbed.members().size() < 2 || medianLifetime.toMillis() < 1000) {
            throw new KithException("churn needs at least two nodes, and lifetimes of at least a second");
        }
        this.testbed = testbed;
        this.spared = spared;
        this.random = random;
        population = testbed.population();
        meanLifeNanos = medianLifetime.toNanos() / Math.log(2);
        nextCrash = testbed.network().nanos() + gap();
    }

    private long gap() {
        return (long)
                (random.nextExponential() * meanLifeNanos / testbed.members().size());
    }

    /** Lets so much of the network's time pass. Newcomers may still be joining when it returns. */
    public void runFor(Duration time) {
        long end = testbed.network().nanos() + time.toNanos();
        for (; nextCrash < end; nextCrash += gap()) {
            testbed.pause(Duration.ofNanos(nextCrash - testbed.network().nanos()));
            replaceOne();
        }
        testbed.pause(Duration.ofNanos(end - testbed.network().nanos()));
    }

    private void replaceOne() {
        Member victim = population.draw(1, spared).get(0);
        population.kill(List.of(victim));
        var unused = population.enter(population.make(victim, victim.domain()));
        population.forget(victim);
        crashes++;
    }

    public int crashes() {
        return crashes;
    }
}
