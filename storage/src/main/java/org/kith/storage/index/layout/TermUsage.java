package org.kith.storage.index.layout;

import org.kith.overlay.Internal;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.ring.Id;

/**
 * Which knowledge bases mention a term, whether they publish their triples or keep them local. The counts are those of
 * the references, and so upper bounds.
 *
 * @param bases the publishers that have it as a subject or an object
 */
@SuppressWarnings("ArrayRecordComponent") // The wire's form for many hashes.
@Internal
public record TermUsage(long[] bases, long asEntity, long asPredicate) {
    /** To be asked about the term's {@code Placement#key}. */
    public static final Service<Service.Nothing, TermUsage> SERVICE =
            Service.of(ServiceId.TERM_USAGE, Service.Nothing.class, TermUsage.class);

    /** A key that every load writes to anyway, for other records about all knowledge bases. */
    public static final Id DIRECTORY = Keys.DOMAINS.get(0);

    public static final TermUsage NOWHERE = new TermUsage(new long[0], 0, 0);
}
