package org.kith.overlay.node;

import java.util.List;
import org.kith.overlay.KithException;
import org.kith.overlay.ring.Peer;
import org.kith.overlay.ring.Span;

/**
 * What came of a batch of questions. Every key that was asked about lies in exactly one answer, unless there are
 * failures.
 *
 * @param failures why some keys have no answer, in words for users
 */
public record Answers<A>(List<Answer<A>> list, List<String> failures) {
    /**
     * One owner's answer.
     *
     * @param index which question it answers
     * @param span the part of the question's keys that this node owns
     */
    public record Answer<A>(int index, Span span, Peer owner, A content) {}

    /** The answers, for callers who can do nothing with only some of them. */
    public List<Answer<A>> orThrow() {
        if (!failures.isEmpty()) {
            throw new KithException(String.join("; ", failures));
        }
        return list;
    }
}
