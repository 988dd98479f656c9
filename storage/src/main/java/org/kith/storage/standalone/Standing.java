package org.kith.storage.standalone;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.kith.overlay.Internal;
import org.kith.overlay.ring.Domain;
import org.kith.storage.index.Placement;

/** The domain and the domain rule with which a node enters an overlay. Its folder keeps both for good. */
public record Standing(Domain domain, Placement rule) {
    /** Empty unless the folder belongs to an overlay. */
    @Internal
    public static Optional<Standing> of(Path folder) {
        if (!Files.exists(folder.resolve(OverlayMembership.FILE))) {
            return Optional.empty();
        }
        try (var membership = new OverlayMembership(folder)) {
            return membership.standing();
        }
    }
}
