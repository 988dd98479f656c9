package org.kith.shell.output;

import com.google.common.base.CharMatcher;
import java.time.Duration;
import java.util.Comparator;
import java.util.Locale;

/** Words and numbers as they are shown, whatever the locale. */
public final class Text {
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

    /** Alphabetical, but n2 comes before n10. */
    public static final Comparator<String> BY_NAME = Comparator.<String, String>comparing(DIGIT::removeFrom)
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    private Text() {}

    /** Such as "1 row" and "1,024 rows". */
    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** A dash stands for a figure over nothing. */
    public static String decimal(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + places + "f", value) : "-";
    }

    /** The two largest units, such as "3 min 20 s". */
    public static String duration(long millis) {
        Duration time = Duration.ofMillis(millis);
        if (time.toMinutes() == 0) {
            return decimal(millis / 1e3, 1) + " s";
        }
        if (time.toHours() == 0) {
            return time.toMinutes() + " min" + rest(time.toSecondsPart(), "s");
        }
        return time.toDays() == 0
                ? time.toHours() + " h" + rest(time.toMinutesPart(), "min")
                : time.toDays() + " d" + rest(time.toHoursPart(), "h");
    }

    private static String rest(int amount, String unit) {
        return amount == 0 ? "" : " " + amount + " " + unit;
    }

    public static String bytes(long bytes) {
        if (bytes < 1000) {
            return bytes + " B";
        }
        return bytes < 999_950 ? decimal(bytes / 1e3, 1) + " kB" : decimal(bytes / 1e6, 1) + " MB";
    }

    /** Spells out, as JSON and Turtle would, each character that could steer a terminal or reorder a line. */
    public static String escapeControls(String text) {
        if (text.codePoints().noneMatch(Text::isControl)) {
            return text;
        }
        var safe = new StringBuilder();
        text.codePoints().forEach(c -> {
            if (isControl(c)) {
                safe.append(String.format("\\u%04X", c));
            } else {
                safe.appendCodePoint(c);
            }
        });
        return safe.toString();
    }

    private static boolean isControl(int c) {
        return Character.isISOControl(c)
                || (c >= 0x2028 && c <= 0x202E)
                || (c >= 0x2066 && c <= 0x2069)
                || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE);
    }
}
