package org.kith.overlay.routing;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** The routing schemes by name, and the settings that users may give them. A setting that is not given is null. */
public final class Schemes {
    public static final String DEFAULT = Tuned.NAME;
    public static final List<String> NAMES = List.of(Tuned.NAME, Segments.NAME, TwoTier.NAME, Chord.NAME);

    private @Nullable Integer near;
    private @Nullable Integer far;
    private @Nullable Distribution nearDistribution;
    private @Nullable Distribution farDistribution;
    private @Nullable Integer longContacts;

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

    public Schemes longContacts(@Nullable Integer contacts) {
        longContacts = contacts;
        return this;
    }

    /** Refuses a setting that the scheme would ignore, since a measurement made with it would mislead. */
    public RoutingScheme named(String name) {
        if (!NAMES.contains(name)) {
            throw new KithException("there is no routing scheme " + name + "; choose from " + String.join(", ", NAMES));
        }
        onlyFor(name, "--near", near, Tuned.NAME, Segments.NAME);
        onlyFor(name, "--far", far, Tuned.NAME, Segments.NAME);
        onlyFor(name, "--near-distribution", nearDistribution, Segments.NAME);
        onlyFor(name, "--far-distribution", farDistribution, Segments.NAME);
        onlyFor(name, "--long-contacts", longContacts, TwoTier.NAME);
        TableSizes sizes = new TableSizes(
                Objects.requireNonNullElse(near, TableSizes.DEFAULT.near()),
                Objects.requireNonNullElse(far, TableSizes.DEFAULT.far()));
        return switch (name) {
            case Segments.NAME ->
                new Segments(
                        sizes,
                        Objects.requireNonNullElse(nearDistribution, Distribution.CENTRED),
                        Objects.requireNonNullElse(farDistribution, Distribution.CENTRED));
            case TwoTier.NAME -> new TwoTier(Objects.requireNonNullElse(longContacts, TwoTier.USUAL_CONTACTS));
            case Chord.NAME -> new Chord();
            default -> new Tuned(sizes);
        };
    }

    private static void onlyFor(String name, String flag, @Nullable Object setting, String... schemes) {
        if (setting != null && !List.of(schemes).contains(name)) {
            throw new KithException(flag + " is a setting of --routing " + String.join(" and ", schemes)
                    + ", and this is " + name + "; leave it out, or change the scheme");
        }
    }
}
