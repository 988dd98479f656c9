package org.kith.overlay.rpc;

import com.google.protobuf.ByteString;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.node.Service;
import org.kith.overlay.wire.Fixed;
import org.kith.overlay.wire.Payload;

/** The messages of errands. The asker repeats its request until it has the whole answer. */
final class TaskMessages {
    /** In place of an errand's id. */
    static final int STOP = 0;

    /**
     * Starts an errand or, without a question, asks after one.
     *
     * @param offset how many bytes of the answer the asker has
     */
    record Request(@Fixed long task, int kind, @Nullable Payload question, int offset) {}

    /** The whole answer, or a piece of one that has so many bytes, or neither while the work goes on. */
    record Reply(
            @Nullable Payload whole,
            ByteString piece,
            int total,
            @Nullable Usage bill) {
        static final Reply BUSY = new Reply(null, ByteString.EMPTY, 0, null);
    }

    /** What an errand's own requests cost, how many entities it looked at, and why its answer may lack something. */
    record Usage(Cost cost, Cost upkeep, long visited, List<String> gaps) {}

    static final Service<Request, Reply> SERVICE = Service.of(67, Request.class, Reply.class);

    private TaskMessages() {}
}
