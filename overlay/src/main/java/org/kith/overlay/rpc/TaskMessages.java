package org.kith.overlay.rpc;

import com.google.protobuf.ByteString;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.wire.Fixed;
import org.kith.overlay.wire.Payload;

/** The messages of remote tasks. The caller repeats its request until it has the whole answer. */
final class TaskMessages {
    /** In place of a task's kind. */
    static final int STOP = 0;

    /**
     * Starts a task or, without a question, polls one.
     *
     * @param offset how many bytes of the answer the caller has
     * @param atOnce whether to reply without first waiting a moment for the answer
     */
    record Request(@Fixed long task, int kind, @Nullable Payload question, int offset, boolean atOnce) {
        static Request stop(long task) {
            return new Request(task, STOP, null, 0, true);
        }
    }

    /** The whole answer, or a piece of one that has {@code total} bytes, or neither while the work goes on. */
    record Reply(
            @Nullable Payload whole,
            ByteString piece,
            int total,
            @Nullable Usage usage,
            @Nullable Stage stage) {
        static Reply busy(@Nullable Stage stage) {
            return new Reply(null, ByteString.EMPTY, 0, null, stage);
        }
    }

    /** What a task's own requests cost, how many entities it looked at, and why its answer may lack something. */
    record Usage(Cost cost, Cost upkeep, long visited, List<String> gaps) {}

    /** How far the work has come. */
    record Stage(String name, long done, long total) {}

    static final Service<Request, Reply> SERVICE = Service.of(ServiceId.REMOTE_TASK, Request.class, Reply.class);

    private TaskMessages() {}
}
