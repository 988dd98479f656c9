package org.kith.storage.term;

/** Half a surrogate pair is no character: it is left when text is cut inside an emoji, and UTF-8 cannot hold it. */
public final class Surrogates {
    private Surrogates() {}

    /** The index of the first surrogate that lacks its other half, or -1. */
    public static int firstUnpaired(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && Character.isBmpCodePoint(text.codePointAt(i++))) {
                return i - 1;
            }
        }
        return -1;
    }
}
