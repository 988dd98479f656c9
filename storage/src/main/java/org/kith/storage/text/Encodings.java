package org.kith.storage.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.overlay.KithException;

/** Tells a text's encoding from its first bytes: a byte-order mark, the zeros of wide text, or an XML declaration. */
final class Encodings {
    static final int SAMPLE = 4096;
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Pattern XML_DECLARATION =
            Pattern.compile("\\s*<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']([A-Za-z][\\w.:-]*)[\"']");

    private Encodings() {}

    static Charset detect(byte[] head, String name) {
        String mark = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (mark.startsWith("efbbbf")) {
            return UTF_8;
        }
        if (mark.equals("fffe0000") || mostlyZero(head, 4, 2, 3)) {
            return UTF_32LE;
        }
        if (mark.equals("0000feff") || mostlyZero(head, 4, 0, 1)) {
            return UTF_32BE;
        }
        if (mark.startsWith("fffe")) {
            return UTF_16LE;
        }
        if (mark.startsWith("feff")) {
            return UTF_16BE;
        }
        // The ASCII in UTF-16 text puts zeros on one side of its pairs. Narrow text has next to none.
        int even = zeros(head, 2, 0);
        int odd = zeros(head, 2, 1);
        if (Math.abs(odd - even) * 32 > head.length) {
            return odd > even ? UTF_16LE : UTF_16BE;
        }
        return declared(new String(head, ISO_8859_1), name);
    }

    private static boolean mostlyZero(byte[] head, int width, int first, int second) {
        int units = head.length / width;
        return Math.min(zeros(head, width, first), zeros(head, width, second)) * 4 > units * 3;
    }

    private static int zeros(byte[] head, int width, int offset) {
        int count = 0;
        for (int unit = 0; unit + width <= head.length; unit += width) {
            count += head[unit + offset] == 0 ? 1 : 0;
        }
        return count;
    }

    private static Charset declared(String head, String name) {
        Matcher declaration = XML_DECLARATION.matcher(head);
        if (!declaration.lookingAt()) {
            return UTF_8;
        }
        String label = declaration.group(1);
        if (!Charset.isSupported(label)) {
            throw new KithException(
                    name + ", line 1: the declared encoding " + label + " is unknown; save it as UTF-8");
        }
        Charset charset = Charset.forName(label);
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says: the file was saved again.
        boolean narrow = new String("<?xml".getBytes(US_ASCII), charset).equals("<?xml");
        return narrow && !charset.equals(US_ASCII) ? charset : UTF_8;
    }
}
