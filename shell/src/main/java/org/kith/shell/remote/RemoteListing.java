package org.kith.shell.remote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.kith.overlay.rpc.ClientConversation;
import org.kith.shell.output.Page;
import org.kith.shell.output.StreamedList;

/** A listing that a node has offered. It comes over the command's conversation as it is read, and that closes the conversation. */
final class RemoteListing implements StreamedList {
    private final Frame.Offer offer;
    private final ClientConversation conversation;
    private List<String> gaps = List.of();
    private boolean closed;

    RemoteListing(Frame.Offer offer, ClientConversation conversation) {
        this.offer = offer;
        this.conversation = conversation;
    }

    @Override
    public String name() {
        return offer.name();
    }

    @Override
    public boolean isDocument() {
        return offer.document();
    }

    @Override
    public void forEach(Consumer<String> items) {
        read(new Frame.WantListing(Frame.Form.JSON, 0, 0), items, row -> {});
    }

    /** The reply's text. */
    void print(Page page) {
        Frame.Form form = page.isCapturing() ? Frame.Form.CAPTURED : Frame.Form.TEXT;
        read(new Frame.WantListing(form, page.width(), 0), item -> {}, page::row);
    }

    @Override
    public Held hold(long bytes) {
        var held = new Held(new ArrayList<>(), new ArrayList<>());
        read(new Frame.WantListing(Frame.Form.HELD, 0, bytes), held.items()::add, held.rows()::add);
        return held;
    }

    private void read(Frame.WantListing want, Consumer<String> items, Consumer<Page.Row> rows) {
        try {
            var node = new FrameChannel(conversation);
            node.send(want);
            while (true) {
                Frame frame = node.receive();
                if (frame instanceof Frame.Strings some) {
                    some.list().forEach(items);
                } else if (frame instanceof Frame.Printed some) {
                    some.rows().forEach(rows);
                } else if (frame instanceof Frame.End end) {
                    gaps = end.warnings();
                    return;
                } else {
                    throw FrameChannel.unexpected(frame);
                }
            }
        } finally {
            close();
        }
    }

    @Override
    public List<String> gaps() {
        return gaps;
    }

    /** Lets the node drop whatever has not been read. */
    void close() {
        if (!closed) {
            closed = true;
            conversation.close();
        }
    }
}
