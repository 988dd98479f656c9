package org.kith.overlay.share.protocol;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One owner's time in charge of some keys.
 *
 * @param former the councils that it takes over from. Until it is known to be in force, and this list is emptied, the
 *     next term needs their consent as well.
 */
public record Epoch(Ballot ballot, Configuration configuration, List<Configuration> former) {
    /** Of two accounts, the one that says more about the present. */
    public static Epoch later(@Nullable Epoch known, Epoch other) {
        boolean stands = known != null
                && (known.ballot.isAbove(other.ballot) || (known.ballot.equals(other.ballot) && known.inForce()));
        return known != null && stands ? known : other;
    }

    public boolean inForce() {
        return former.isEmpty();
    }

    /** Those whose consent the next term needs. */
    public List<Configuration> configurations() {
        return Stream.concat(Stream.of(configuration), former.stream())
                .distinct()
                .toList();
    }
}
