package org.kith.overlay.wire;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The lengths of the messages nested in a value, in the order in which they are written. Each is written before its
 * content, so without this list a message would be measured again at every level around it.
 */
final class Lengths {
    /** Remembers nothing. */
    static final Lengths NONE = new Lengths(null);

    private final @Nullable IntArrayList list;
    private int written;

    private Lengths(@Nullable IntArrayList list) {
        this.list = list;
    }

    static Lengths remembered() {
        return new Lengths(new IntArrayList());
    }

    int measure(MessageForm form, Object message) {
        if (list == null) {
            return form.contentSize(message, this);
        }
        int place = list.size();
        list.add(0);
        int length = form.contentSize(message, this);
        list.set(place, length);
        return length;
    }

    /** The length of the next message that was measured, which must be this one. */
    int recall(MessageForm form, Object message) {
        return list == null ? form.contentSize(message, this) : list.getInt(written++);
    }
}
