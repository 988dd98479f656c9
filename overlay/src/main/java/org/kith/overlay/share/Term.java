package org.kith.overlay.share;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One owner's time in charge of some keys.
 *
 * @param former the councils that it takes over from. Until it is known to be in force, and this list is emptied, the
 *     next term needs their consent as well.
 */
record Term(Ballot ballot, Council council, List<Council> former) {
    /** Of two accounts, the one that says more about the present. */
    static Term later(@Nullable Term known, Term other) {
        boolean stands = known != null
                && (known.ballot.isAbove(other.ballot) || (known.ballot.equals(other.ballot) && known.inForce()));
        return known != null && stands ? known : other;
    }

    boolean inForce() {
        return former.isEmpty();
    }

    /** Those whose consent the next term needs. */
    List<Council> councils() {
        return Stream.concat(Stream.of(council), former.stream()).distinct().toList();
    }
}
