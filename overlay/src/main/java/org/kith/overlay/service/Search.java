package org.kith.overlay.service;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.service.Advertisement.Attribute;
import org.kith.overlay.service.Advertisement.Kind;

/**
 * What to look for. In a pattern {@code *} stands for any characters and {@code ?} for one, and case does not matter.
 *
 * @param kind null for any
 * @param patterns for the values of attributes, which must all match. Beside its own, every advertisement has
 *     {@code name}, and its publisher's {@code peer} and {@code domain}.
 */
public record Search(@Nullable Kind kind, List<Attribute> patterns) {
    static final List<String> BUILT_IN = List.of("name", "peer", "domain");

    public Search {
        patterns = List.copyOf(patterns);
    }

    public static Search all(Kind kind) {
        return new Search(kind, List.of());
    }

    public static Search named(Kind kind, String pattern) {
        return new Search(kind, List.of(new Attribute("name", pattern)));
    }

    boolean wants(Kind other) {
        return kind == null || kind == other;
    }

    boolean matches(Advertisement advertisement, Contact publisher) {
        return wants(advertisement.kind())
                && patterns.stream()
                        .allMatch(pattern -> value(pattern.name(), advertisement, publisher)
                                .filter(value -> Wildcard.matches(pattern.value(), value))
                                .isPresent());
    }

    private static Optional<String> value(String attribute, Advertisement advertisement, Contact publisher) {
        return switch (attribute) {
            case "name" -> Optional.of(advertisement.name());
            case "peer" -> Optional.of(publisher.name());
            case "domain" -> Optional.of(publisher.domain().iri());
            default -> advertisement.attribute(attribute);
        };
    }
}
