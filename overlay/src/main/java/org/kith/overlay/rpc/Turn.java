package org.kith.overlay.rpc;

import org.jspecify.annotations.Nullable;
import org.kith.overlay.node.Service;
import org.kith.overlay.wire.Fixed;

/** One move of a caller. The node only ever answers, and each answer shows that it lives. */
record Turn(@Fixed long line, Move move, @Nullable Piece piece) {
    /** Never asked twice: a caller that hears nothing gives up. */
    static final Service<Turn, Response> SERVICE = Service.of(15, Turn.class, Response.class);

    enum Move {
        OPEN,
        SAY,
        LISTEN,
        STAY,
        HANG_UP
    }

    /**
     * @param taken whether there was room for the piece that was said
     * @param piece what a listener gets, if anything was ready
     * @param stage the work's progress, with the two numbers after it; empty while there is none
     */
    record Response(boolean taken, @Nullable Piece piece, String stage, long done, long total) {
        static final Response NOTHING = new Response(false, null, "", 0, 0);
    }
}
