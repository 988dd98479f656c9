package org.kith.overlay.service;

import java.time.Duration;
import org.kith.overlay.service.Advertisement.Kind;

/** An advertisement that a peer keeps alive in a group. */
record AdvertisementLease(Group group, Advertisement advertisement, long lifetimeMillis) {
    /** How long a group's or a pipe's advertisement outlives its peer. */
    private static final Duration LEASE = Duration.ofMinutes(10);

    /** What tells one peer's notices apart. */
    record Title(Group group, Kind kind, String name) {
        /** A peer is a member of a group for as long as it advertises the group within the group itself. */
        static Title membership(Group group) {
            return new Title(group, Kind.GROUP, group.name());
        }

        static Title of(Pipe pipe) {
            return new Title(pipe.group(), Kind.PIPE, pipe.name());
        }
    }

    static AdvertisementLease leased(Group group, Advertisement advertisement) {
        return new AdvertisementLease(group, advertisement, LEASE.toMillis());
    }

    Title title() {
        return new Title(group, advertisement.kind(), advertisement.name());
    }
}
