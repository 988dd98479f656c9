package org.kith.testbed.experiment;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.kith.overlay.routing.Distribution;
import org.kith.overlay.routing.Schemes;
import org.kith.overlay.routing.TableSizes;
import org.kith.testbed.TestbedOptions;
import org.kith.testbed.Transport;

/**
 * A testbed that can be launched again and again.
 *
 * @param settings what is given, by the name of its flag; two setups with equal settings must launch the same testbed
 * @param options makes the options anew each time; their seed is overruled
 */
public record Setup(Map<String, String> settings, Supplier<TestbedOptions> options) {
    public Setup {
        settings = ImmutableMap.copyOf(settings);
    }

    static Setup plane(int nodes, int domains) {
        return simulated()
                .with("nodes", nodes, TestbedOptions::nodes)
                .with("domains", domains, TestbedOptions::domains);
    }

    static Setup simulated() {
        return new Setup(Map.of(), () -> new TestbedOptions().transport(Transport.SIM));
    }

    <T> Setup with(String flag, T value, BiFunction<TestbedOptions, T, TestbedOptions> setter) {
        Map<String, String> more = new LinkedHashMap<>(settings);
        more.put(flag, String.valueOf(value));
        return new Setup(more, () -> setter.apply(options.get(), value));
    }

    /** The small-world paper's scheme, with so many links of which so many percent are near ones. */
    Setup segments(int links, int percentNear, Distribution distribution) {
        return tables(
                        "segments",
                        links,
                        percentNear,
                        new Schemes().nearDistribution(distribution).farDistribution(distribution))
                .noting("near-distribution", distribution)
                .noting("far-distribution", distribution);
    }

    /** A scheme with its usual settings, but so many links if its tables have a size. */
    Setup routing(String scheme, int links) {
        return switch (scheme) {
            case "segments" -> segments(links, TableSizes.DEFAULT.near(), Distribution.CENTRED);
            case "tuned" -> tables(scheme, links, TableSizes.DEFAULT.near(), new Schemes());
            default -> routing(scheme, new Schemes());
        };
    }

    Setup twoTier(int longContacts) {
        return routing("two-tier", new Schemes().longContacts(longContacts)).noting("long-contacts", longContacts);
    }

    Setup routing(String scheme, Schemes schemes) {
        return with("routing", scheme, (given, name) -> given.routing(schemes.named(name)));
    }

    private Setup tables(String scheme, int links, int percentNear, Schemes schemes) {
        int near = (int) Math.round(links * (percentNear / 100.0));
        return routing(scheme, schemes.near(near).far(links - near))
                .noting("near", near)
                .noting("far", links - near);
    }

    private Setup noting(String flag, Object value) {
        return with(flag, value, (given, same) -> given);
    }

    TestbedOptions seeded(long seed) {
        return options.get().seed(seed).storage(false);
    }

    /** Such as "nodes=100 routing=chord". */
    @Override
    public String toString() {
        return Joiner.on(' ').withKeyValueSeparator('=').join(settings);
    }
}
