package org.kith.overlay.service;

import java.util.Arrays;

/** Matches {@code *} and {@code ?}. Unlike a regular expression it goes back only to the last star, so it stays quick. */
final class Wildcard {
    private Wildcard() {}

    static boolean matches(String pattern, String text) {
        int[] wanted = folded(pattern);
        int[] given = folded(text);
        int w = 0;
        int star = -1;
        int starEnd = 0;
        for (int g = 0; g < given.length; ) {
            if (w < wanted.length && wanted[w] == '*') {
                star = w++;
                starEnd = g;
            } else if (w < wanted.length && (wanted[w] == '?' || wanted[w] == given[g])) {
                w++;
                g++;
            } else if (star >= 0) {
                w = star + 1;
                g = ++starEnd;
            } else {
                return false;
            }
        }
        return Arrays.stream(wanted, w, wanted.length).allMatch(c -> c == '*');
    }

    private static int[] folded(String text) {
        return text.codePoints().map(Character::toLowerCase).toArray();
    }
}
