package org.kith.overlay.service;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.stream.Stream;
import org.kith.overlay.service.Advertisement.Attribute;

/** A named channel within a group. It belongs to no peer: advertisements say who listens. */
public record Pipe(Group group, String name) {
    /** Where every peer gets what is sent to it by {@link Pipes#talk}. */
    public static final Pipe TALK = new Pipe(Group.WORLD, "talk");

    public enum Type {
        /** One listener: the peer that opened it last. */
        UNICAST,
        /** Every peer that has opened it. */
        PROPAGATE;

        private static final String ATTRIBUTE = "type";

        /** That of a pipe's advertisement. */
        public static Type of(Advertisement pipe) {
            return pipe.attributes().contains(PROPAGATE.attribute()) ? PROPAGATE : UNICAST;
        }

        /** The attributes, with this as their only type. */
        List<Attribute> with(List<Attribute> attributes) {
            return Stream.concat(
                            Stream.of(attribute()),
                            attributes.stream().filter(other -> !other.name().equals(ATTRIBUTE)))
                    .toList();
        }

        private Attribute attribute() {
            return new Attribute(ATTRIBUTE, toString());
        }

        @Override
        public String toString() {
            return Ascii.toLowerCase(name());
        }
    }
}
