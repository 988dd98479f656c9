package org.kith.storage.index;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;

/**
 * The list of all who have published anything, kept beside the directory of domains. A publisher is on every copy before
 * its first write, so when records are lost, any copy that is left says who has to write them again.
 */
public final class Publishers {
    private static final int SHELF = 200;

    /**
     * A publisher.
     *
     * @param dropped whether its entries were given up while it was away, and it has not yet written them again
     */
    public record Entry(Id id, String name, boolean dropped) {}

    private record Entries(List<Entry> list) {}

    private enum Action {
        ADD,
        REPLACE,
        REMOVE
    }

    private record Edit(Entry entry, Action action) {}

    private static final Service<Edit, Entry> EDIT = Service.of(56, Edit.class, Entry.class);
    private static final Service<Nothing, Entries> READ = Service.of(57, Nothing.class, Entries.class);

    private final Writes writes;
    private final Entry self;

    Publishers(OverlayNode node, Share share, Writes writes) {
        this.writes = writes;
        self = new Entry(node.identity().id(), node.identity().name(), false);
        share.serveWhileRestoring(
                EDIT,
                (records, edits) -> edits.stream()
                        .map(edit -> edit(records, edit.span().first(), edit.content()))
                        .toList());
        share.serve(
                READ,
                (records, keys) -> keys.stream()
                        .map(key -> new Entries(
                                read(records, Records.address(SHELF, key.span().first()))))
                        .toList());
    }

    private static Entry edit(Records records, Id key, Edit edit) {
        byte[] address = Records.address(SHELF, key, Longs.toByteArray(edit.entry.id.position()));
        List<Entry> old = read(records, address);
        if (edit.action == Action.REMOVE) {
            records.remove(address);
        } else if (edit.action == Action.REPLACE || old.isEmpty()) {
            records.put(address, EDIT.answer().encode(edit.entry));
        }
        return old.isEmpty() ? edit.entry : old.get(0);
    }

    private static List<Entry> read(Records records, byte[] prefix) {
        return Streams.stream(records.between(prefix, Records.after(prefix)))
                .map(record -> EDIT.answer().decode(record.getValue()))
                .toList();
    }

    /** Puts this node on the list, and says whether it had been dropped. */
    public boolean enlist(Meter meter) {
        return edit(new Edit(self, Action.ADD), meter).stream().anyMatch(Entry::dropped);
    }

    /** This node has written all its quads again. */
    public void reinstate(Meter meter) {
        edit(new Edit(self, Action.REPLACE), meter);
    }

    /** This node has withdrawn everything. */
    public void resign(Meter meter) {
        edit(new Edit(self, Action.REMOVE), meter);
    }

    public void drop(Entry publisher, Meter meter) {
        edit(new Edit(new Entry(publisher.id, publisher.name, true), Action.REPLACE), meter);
    }

    private List<Entry> edit(Edit edit, Meter meter) {
        List<Entry> before = new ArrayList<>();
        writes.ask(
                EDIT,
                Keys.DOMAINS.stream().map(copy -> Question.about(copy, edit)).toList(),
                meter,
                (entry, number) -> before.add(entry));
        return before;
    }

    /** From any copy that can be had. Any thread may call it. */
    public List<Entry> read(Meter meter) {
        return writes.askAny(READ, Keys.DOMAINS, meter).list;
    }
}
