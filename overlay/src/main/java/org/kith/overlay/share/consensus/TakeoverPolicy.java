package org.kith.overlay.share.consensus;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.share.Presumption;
import org.kith.overlay.share.Trouble;
import org.kith.overlay.share.consensus.PreparePhase.Finding;
import org.kith.overlay.share.protocol.Region;

/**
 * How far a node may go to take its keys over.
 *
 * @param afresh whether keys of which no copy is left may start again from nothing
 */
public record TakeoverPolicy(Presumption presumption, boolean afresh) {
    public static final TakeoverPolicy USUAL = new TakeoverPolicy(Presumption.NONE, false);

    Region keysToTake(PreparePhase prepared) {
        return prepared.findings()
                .where(finding -> prepared.source(finding, presumption) != null
                        || (afresh && prepared.isFree(finding, presumption)));
    }

    /** Why some keys cannot be taken, or null if all can. */
    @Nullable
    Trouble trouble(PreparePhase prepared) {
        Trouble trouble = null;
        for (Finding finding : prepared.findings().regions().keySet()) {
            if (!prepared.isFree(finding, presumption)) {
                trouble = trouble == null ? Trouble.TOO_FEW_WITNESSES : trouble;
            } else if (!afresh && prepared.source(finding, presumption) == null) {
                trouble = Trouble.NO_COPY;
            }
        }
        return trouble;
    }
}
