package org.kith.overlay.routing;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** The routing schemes by name, and the settings that users may give them. A setting that is not given is null. */
public final class Schemes {
    public static final String DEFAULT = Tuned.NAME;
    public static final List<String> NAMES = List.of(Tuned.NAME, Segments.NAME);

    private @Nullable Integer near;
    private @Nullable Integer far;
    private @Nullable Distribution nearDistribution;
    private @Nullable Distribution farDistribution;

    public Schemes near(@Nullable Integer links) {
        near = links;
        return this;
    }

    public Schemes far(@Nullable Integer links) {
        far = links;
        return this;
    }

    public Schemes nearDistribution(@Nullable Distribution distribution) {
        nearDistribution = distribution;
        return this;
    }

    public Schemes farDistribution(@Nullable Distribution distribution) {
        farDistribution = distribution;
        return this;
    }

    /** Refuses a setting that the scheme would ignore, since a measurement made with it would mislead. */
    public RoutingScheme named(String name) {
        if (!NAMES.contains(name)) {
            throw new KithException("there is no routing scheme " + name + "; choose from " + String.join(", ", NAMES));
        }
        TableSizes sizes = new TableSizes(
                Objects.requireNonNullElse(near, TableSizes.DEFAULT.near()),
                Objects.requireNonNullElse(far, TableSizes.DEFAULT.far()));
        if (name.equals(Segments.NAME)) {
            return new Segments(
                    sizes,
                    Objects.requireNonNullElse(nearDistribution, Distribution.CENTRED),
                    Objects.requireNonNullElse(farDistribution, Distribution.CENTRED));
        }
        if (nearDistribution != null || farDistribution != null) {
            throw new KithException("only --routing segments has neighbour distributions, and this is " + name);
        }
        return new Tuned(sizes);
    }
}
