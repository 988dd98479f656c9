package org.kith.storage.index.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Streams;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.kith.overlay.Internal;
import org.kith.overlay.Meter;
import org.kith.overlay.node.OverlayNode;
import org.kith.overlay.node.Question;
import org.kith.overlay.node.Registry.KeySpace;
import org.kith.overlay.node.Registry.ServiceId;
import org.kith.overlay.node.Service;
import org.kith.overlay.node.Service.Nothing;
import org.kith.overlay.ring.Id;
import org.kith.overlay.share.Records;
import org.kith.overlay.share.Share;
import org.kith.storage.index.layout.Keys;

/**
 * The list of all who have published anything, kept beside the directory of domains. A publisher is on every copy before
 * its first write, so when records are lost, any copy that is left says who has to write them again.
 */
@Internal
public final class Publishers {
    private static final int KEY_SPACE = KeySpace.PUBLISHERS.number();

    /** Those that are in the middle of a change are here too. Every query reads this, and it is mostly empty. */
    private static final int CHANGING_KEY_SPACE = KeySpace.CHANGING_PUBLISHERS.number();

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
        REMOVE,
        BEGIN_CHANGE,
        END_CHANGE
    }

    private record Edit(Entry entry, Action action) {}

    private static final Service<Edit, Entry> EDIT = Service.of(ServiceId.PUBLISHERS_EDIT, Edit.class, Entry.class);
    private static final Service<Nothing, Entries> CHANGING =
            Service.of(ServiceId.PUBLISHERS_CHANGING, Nothing.class, Entries.class);
    private static final Service<Nothing, Entries> READ =
            Service.of(ServiceId.PUBLISHERS_READ, Nothing.class, Entries.class);

    private final OverlayNode node;
    private final PublisherWrites writes;
    private final Entry self;

    public Publishers(OverlayNode node, Share share, PublisherWrites writes) {
        this.node = node;
        this.writes = writes;
        self = new Entry(node.identity().id(), node.identity().name(), false);
        share.serveWhileRestoring(
                EDIT,
                (records, edits) -> edits.stream()
                        .map(edit -> edit(records, edit.span().first(), edit.content()))
                        .toList());
        share.serve(READ, (records, keys) -> read(records, KEY_SPACE, keys));
        share.serve(CHANGING, (records, keys) -> read(records, CHANGING_KEY_SPACE, keys));
    }

    private static List<Entries> read(Records records, int keySpace, List<Question<Nothing>> keys) {
        return keys.stream()
                .map(key -> new Entries(
                        read(records, Records.address(keySpace, key.span().first()))))
                .toList();
    }

    private static Entry edit(Records records, Id key, Edit edit) {
        byte[] name = Longs.toByteArray(edit.entry.id.position());
        byte[] listed = Records.address(KEY_SPACE, key, name);
        byte[] changing = Records.address(CHANGING_KEY_SPACE, key, name);
        byte[] entry = EDIT.answer().encode(edit.entry);
        List<Entry> old = read(records, listed);
        switch (edit.action) {
            case ADD ->
                records.put(listed, old.isEmpty() ? entry : EDIT.answer().encode(old.get(0)));
            case REPLACE -> records.put(listed, entry);
            case REMOVE -> records.remove(listed);
            case BEGIN_CHANGE -> records.put(changing, entry);
            case END_CHANGE -> records.remove(changing);
        }
        return old.isEmpty() ? edit.entry : old.get(0);
    }

    private static List<Entry> read(Records records, byte[] prefix) {
        return Streams.stream(records.under(prefix))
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

    /** Keeps this node on record as changing something while the work runs, and for good if the work fails. */
    public void change(Runnable work, Meter meter) {
        edit(new Edit(self, Action.BEGIN_CHANGE), meter);
        work.run();
        endChange(self, meter);
    }

    public void endChange(Entry publisher, Meter meter) {
        edit(new Edit(publisher, Action.END_CHANGE), meter);
    }

    /** From the first copy that can be had. Nodes start at different ones, which spreads the work. */
    public CompletableFuture<List<Entry>> changing(Meter meter) {
        return changing(0, meter);
    }

    private CompletableFuture<List<Entry>> changing(int tried, Meter meter) {
        Id copy = Keys.DOMAINS.get(
                (Math.floorMod(self.id.position(), Keys.DOMAINS.size()) + tried) % Keys.DOMAINS.size());
        return node.ask(CHANGING, List.of(Question.about(copy, Service.NOTHING)), meter)
                .thenCompose(answers -> answers.list().isEmpty() && tried + 1 < Keys.DOMAINS.size()
                        ? changing(tried + 1, meter)
                        : completedFuture(answers.orThrow().get(0).content().list));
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
