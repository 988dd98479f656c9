package org.kith.storage.association;

import com.google.common.base.CharMatcher;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Scores how similar other texts are to one text, up to {@link #IDENTICAL}. */
final class TextSimilarity {
    /** A label, letter for letter. */
    static final int IDENTICAL = 1001;

    /** The same but for case, accents and what stands between words. */
    static final int SAME = 1000;

    /** Anything less is not worth suggesting. */
    static final int FAINT = 450;

    private static final CharMatcher BETWEEN_WORDS = CharMatcher.whitespace().or(CharMatcher.anyOf("_-.,()"));
    private static final Pattern ACCENTS = Pattern.compile("\\p{InCombiningDiacriticalMarks}");

    private final String text;
    private final String plain;
    private final IntSet pairs;

    TextSimilarity(String text) {
        this.text = text;
        plain = plain(text);
        pairs = pairs(plain);
    }

    int ofLabel(String label) {
        return label.equals(text) ? IDENTICAL : ofName(label);
    }

    /** Dice's coefficient of the pairs of adjacent letters. Containing the text as whole words is worth at least half. */
    int ofName(String name) {
        String other = plain(name);
        if (other.equals(plain)) {
            return plain.isBlank() ? 0 : SAME;
        }
        IntSet theirs = pairs(other);
        int all = pairs.size() + theirs.size();
        theirs.retainAll(pairs);
        int dice = (SAME - 1) * 2 * theirs.size() / all;
        return other.contains(plain) ? (SAME + dice) / 2 : dice;
    }

    /** In lower case, with one space before, between and after the words. */
    private static String plain(String text) {
        String bare = CharMatcher.ascii().matchesAllOf(text)
                ? text
                : ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                        .replaceAll("");
        return " " + BETWEEN_WORDS.trimAndCollapseFrom(bare, ' ').toLowerCase(Locale.ROOT) + " ";
    }

    private static IntSet pairs(String text) {
        IntSet pairs = new IntOpenHashSet(text.length());
        for (int i = 1; i < text.length(); i++) {
            pairs.add(text.charAt(i - 1) << Character.SIZE | text.charAt(i));
        }
        return pairs;
    }
}
