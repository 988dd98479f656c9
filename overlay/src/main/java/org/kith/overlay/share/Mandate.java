package org.kith.overlay.share;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.share.Canvass.Finding;

/**
 * How far a node may go to take its keys over.
 *
 * @param afresh whether keys of which no copy is left may start again from nothing
 */
record Mandate(Presumption presumption, boolean afresh) {
    static final Mandate USUAL = new Mandate(Presumption.NONE, false);

    Region keysToTake(Canvass canvass) {
        return canvass.findings()
                .where(finding -> canvass.source(finding, presumption) != null
                        || (afresh && canvass.isFree(finding, presumption)));
    }

    /** Why some keys cannot be taken, or null if all can. */
    @Nullable
    Trouble trouble(Canvass canvass) {
        Trouble trouble = null;
        for (Finding finding : canvass.findings().regions().keySet()) {
            if (!canvass.isFree(finding, presumption)) {
                trouble = trouble == null ? Trouble.TOO_FEW_WITNESSES : trouble;
            } else if (!afresh && canvass.source(finding, presumption) == null) {
                trouble = Trouble.NO_COPY;
            }
        }
        return trouble;
    }
}
