package org.kith.shell.remote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.kith.shell.output.Page;

/** Sends rows or items as they are made, in frames of about a chunk's size. */
final class Batches<T> implements Consumer<T> {
    private final FrameChannel client;
    private final Function<List<T>, Frame> frame;
    private final ToIntFunction<T> length;
    private final List<T> batch = new ArrayList<>();
    private long size;

    private Batches(FrameChannel client, Function<List<T>, Frame> frame, ToIntFunction<T> length) {
        this.client = client;
        this.frame = frame;
        this.length = length;
    }

    static void sendRows(FrameChannel client, Consumer<Consumer<Page.Row>> rows) {
        new Batches<Page.Row>(client, Frame.Printed::new, row -> row.line().length()).send(rows);
    }

    static void sendItems(FrameChannel client, Consumer<Consumer<String>> items) {
        new Batches<String>(client, Frame.Strings::new, String::length).send(items);
    }

    private void send(Consumer<Consumer<T>> all) {
        all.accept(this);
        flush();
    }

    @Override
    public void accept(T one) {
        batch.add(one);
        size += length.applyAsInt(one) + 1L;
        if (size >= FrameChannel.CHUNK_BYTES) {
            flush();
        }
    }

    private void flush() {
        client.send(frame.apply(batch));
        batch.clear();
        size = 0;
    }
}
