package org.kith.testbed.topology;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a file marks decimals. It decides what 1,125 and 1.125 mean, each of which may also be a whole number. */
enum DecimalMark {
    POINT,
    COMMA,
    /** No number shows it, or they disagree. A point is then BRITE's own decimal point. */
    UNKNOWN;

    private static final Pattern DECIMAL = Pattern.compile("[-+\u2212]?\\d*+[.,]\\d++([eE][-+]?\\d++)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** The mark of all those numbers that can be read in only one way. */
    static DecimalMark of(Stream<String> numbers) {
        Set<DecimalMark> marks = numbers.filter(DECIMAL.asMatchPredicate())
                .filter(MAYBE_THOUSANDS.asMatchPredicate().negate())
                .map(number -> number.contains(",") ? COMMA : POINT)
                .collect(Collectors.toSet());
        return marks.size() == 1 ? marks.iterator().next() : UNKNOWN;
    }

    /** Whether the number's comma or point may group thousands in a file with this mark. */
    boolean mayGroupThousands(String number) {
        return number.contains(this == COMMA ? "." : ",")
                && MAYBE_THOUSANDS.matcher(number).matches();
    }
}
