package org.kith.shell.output;

import java.util.List;
import java.util.function.Consumer;

/**
 * The list in a reply that may be too long for memory. Its items are made as they are written, so whether it is whole
 * is known only afterwards. It is read once, in one of three ways: as JSON, through the reply's text, or by holding it.
 */
public interface StreamedList {
    /** This many items are listed whatever the budget, so that a search that has used it up still shows something. */
    int ALWAYS_LISTED = 1000;

    /** Its items as JSON, and the reply's text with just those. */
    record Held(List<String> items, List<Page.Row> rows) {}

    /**
     * The field of the reply's JSON that the items belong in, such as {@code paths} or, one level down, {@code results.bindings}. They make an array, unless the field holds a string: then they are strings, and are joined into one.
     */
    String name();

    /** Whether the reply's text is a document such as CSV. This must be known without reading it. */
    default boolean isDocument() {
        return false;
    }

    /** Gives each item as a line of JSON. */
    void forEach(Consumer<String> items);

    /** Reads as much as fits in {@code bytes}, as {@link #bytesToHold} counts them. */
    Held hold(long bytes);

    /** Why items were left out of what has been read. */
    List<String> gaps();

    /** Roughly the heap that a piece of JSON takes as a tree, together with its text. */
    static long bytesToHold(String json) {
        return 128 + 12L * json.length();
    }

    /** The most that a shell spends on holding listings, for its variables or for a filter. */
    static long room() {
        return Runtime.getRuntime().maxMemory() / 8;
    }

    /** The warning for a listing that {@link #hold} has cut short. */
    static String tooLongToHold(long kept) {
        return "only the first " + Text.number(kept)
                + " fit in memory; write them to a file with >, or raise the heap with KITH_OPTS=-Xmx";
    }
}
