package org.kith.shell.command.query;

import com.google.common.base.Stopwatch;
import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.Iterator;
import java.util.function.Predicate;
import org.kith.overlay.KithException;
import org.kith.shell.output.StreamedList;
import org.kith.storage.cancel.Cancellation;
import org.kith.storage.cancel.TimeLimit;

/** When a command's --time-limit runs out. The search and the listing of what it has found share that time. */
final class Deadline {
    private final Duration limit;
    private final Stopwatch watch;

    Deadline(Duration limit, Ticker clock) {
        this.limit = limit;
        watch = Stopwatch.createStarted(clock);
    }

    Duration left() {
        return limit.minus(watch.elapsed());
    }

    /** Passes items to the reader until they end or it returns false. Returns false if the time ran out first. */
    <T> boolean readWhile(Iterable<T> items, Predicate<T> reader) {
        Iterator<T> rest = items.iterator();
        for (long given = 0; ; given++) {
            Cancellation.check();
            boolean timed = given >= StreamedList.ALWAYS_LISTED;
            try {
                // To find the next path may itself take long.
                if (!(timed ? TimeLimit.within(left(), rest::hasNext) : rest.hasNext())) {
                    return true;
                }
            } catch (KithException e) {
                if (!left().isNegative()) {
                    throw e;
                }
                return false;
            }
            if (timed && left().isNegative()) {
                return false;
            }
            if (!reader.test(rest.next())) {
                return true;
            }
        }
    }

    /** The warning for a result that this deadline has cut short. */
    String gap(String what) {
        return what + " was cut at the time limit of " + limit.toMillis() / 1e3
                + " s; lower --limit, or raise --time-limit";
    }
}
