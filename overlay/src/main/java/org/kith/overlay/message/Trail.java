package org.kith.overlay.message;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.Cost;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;

/**
 * What a routed message has cost so far. It travels with the message and comes back with the reply, so the asker
 * learns the whole cost from messages alone. Where a message splits, one branch inherits the counts.
 *
 * @param steps the hops taken, if the message is {@code traced}
 */
@Internal
public record Trail(int hops, long messages, long bytes, boolean traced, List<Step> steps) {
    public static Trail start(boolean traced) {
        return new Trail(0, 0, 0, traced, List.of());
    }

    public Trail plus(int moreHops, long moreMessages, long moreBytes) {
        return new Trail(hops + moreHops, messages + moreMessages, bytes + moreBytes, traced, steps);
    }

    public Trail plus(Meter meter) {
        Cost cost = meter.cost(0);
        return cost.messages() == 0 ? this : plus(cost.hops(), cost.messages(), cost.bytes());
    }

    /** The trail of a further branch, whose past another branch accounts for. */
    public Trail branch() {
        return new Trail(hops, 0, 0, traced, steps);
    }

    public Trail then(Step step) {
        List<Step> longer = new ArrayList<>(steps.size() + 1);
        longer.addAll(steps);
        longer.add(step);
        return new Trail(hops, messages, bytes, traced, longer);
    }
}
