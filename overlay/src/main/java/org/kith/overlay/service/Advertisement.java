package org.kith.overlay.service;

import com.google.common.base.Ascii;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.kith.overlay.Internal;
import org.kith.overlay.KithException;
import org.kith.overlay.wire.Codec;

/** Says that something exists. A peer has one of each kind and name in a group; to publish it again replaces it. */
public record Advertisement(Kind kind, String name, List<Attribute> attributes) {
    private static final int LONGEST_NAME = 256;
    private static final int MOST_BYTES = 16 << 10;

    public enum Kind {
        PEER,
        GROUP,
        PIPE,
        KB,
        OTHER;

        @Override
        public String toString() {
            return Ascii.toLowerCase(name());
        }
    }

    public record Attribute(String name, String value) {}

    public Advertisement {
        attributes = List.copyOf(attributes);
    }

    Optional<String> attribute(String called) {
        return attributes.stream()
                .filter(attribute -> attribute.name.equals(called))
                .map(Attribute::value)
                .findFirst();
    }

    /** Throws a {@link KithException} if no rendezvous would take it. */
    @Internal
    public void check() {
        if (name.isBlank() || name.length() > LONGEST_NAME) {
            throw new KithException("a name needs 1 to " + LONGEST_NAME + " characters");
        }
        Set<String> seen = new HashSet<>();
        for (Attribute attribute : attributes) {
            if (attribute.name.isBlank() || Search.BUILT_IN.contains(attribute.name)) {
                throw new KithException("'" + attribute.name + "' cannot name an attribute; every advertisement has "
                        + String.join(", ", Search.BUILT_IN) + " already");
            }
            if (!seen.add(attribute.name)) {
                throw new KithException("the attribute " + attribute.name + " is given twice");
            }
        }
        if (Codec.of(Advertisement.class).size(this) > MOST_BYTES) {
            throw new KithException("an advertisement may take " + (MOST_BYTES >> 10) + " KiB; shorten its attributes");
        }
    }
}
