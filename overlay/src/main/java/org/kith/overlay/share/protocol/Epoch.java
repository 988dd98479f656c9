package org.kith.overlay.share.protocol;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The time for which one owner, with one configuration, is in charge of some keys.
 *
 * @param former the configurations that it takes over from. Until it is known to be in force, and this list is emptied,
 *     the next epoch needs a quorum of each of them as well (joint consensus).
 */
public record Epoch(Ballot ballot, Configuration configuration, List<Configuration> former) {
    /** The one with the higher ballot and, of equal ones, the one that is known to be in force. */
    public static Epoch later(@Nullable Epoch known, Epoch other) {
        boolean stands = known != null
                && (known.ballot.isAbove(other.ballot) || (known.ballot.equals(other.ballot) && known.inForce()));
        return known != null && stands ? known : other;
    }

    public boolean inForce() {
        return former.isEmpty();
    }

    /** The next epoch needs a quorum of each of these. */
    public List<Configuration> configurations() {
        return Stream.concat(Stream.of(configuration), former.stream())
                .distinct()
                .toList();
    }
}
