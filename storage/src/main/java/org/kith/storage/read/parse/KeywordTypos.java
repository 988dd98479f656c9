package org.kith.storage.read.parse;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the JSON-LD keyword that a mistyped key was meant to be. */
final class KeywordTypos {
    /** The common ones come first, and win ties. */
    private static final List<String> KEYWORDS = Splitter.on(' ')
            .splitToList("@id @type @value @language @context @graph @list @set @base @vocab @container @reverse"
                    + " @index @direction @import @included @json @nest @none @prefix @propagate @protected @version");

    private KeywordTypos() {}

    /** A keyword that the key abbreviates or extends, or else the one that is the fewest edits away. */
    static String nearest(String key) {
        String typed = Ascii.toLowerCase(key);
        return Collections.min(
                KEYWORDS,
                Comparator.comparing((String keyword) -> !keyword.startsWith(typed) && !typed.startsWith(keyword))
                        .thenComparingInt(keyword -> edits(typed, keyword)));
    }

    /** Levenshtein's distance. */
    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int[] above = row.clone();
            row[0] = i + 1;
            for (int j = 0; j < b.length(); j++) {
                int replaced = above[j] + (a.charAt(i) == b.charAt(j) ? 0 : 1);
                row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], above[j + 1]));
            }
        }
        return row[b.length()];
    }
}
