package org.kith.storage.sparql.function;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.datatype.DatatypeConstants;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.datatype.Duration;
import javax.xml.datatype.XMLGregorianCalendar;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.kith.storage.sparql.function.SortKey.Kind;

/** Turns XML Schema's dates, times and durations into seconds, exactly and at any size, so that they can be sorted. */
final class Timeline {
    private static final DatatypeFactory PARSER = DatatypeFactory.newDefaultInstance();

    private static final Pattern YEAR = Pattern.compile("^-?\\d{4,}");

    /** Stands in for a missing year, as in XML Schema. It is a leap year, so that --02-29 has a place. */
    private static final BigInteger ANY_YEAR = BigInteger.valueOf(1972);

    /** XML Schema compares durations by adding them to four instants. September 1696, in months, is the first of them. */
    private static final BigInteger DURATION_START = BigInteger.valueOf(1696 * 12 + 8);

    // The Gregorian calendar repeats every 400 years.
    private static final BigInteger CYCLE_YEARS = BigInteger.valueOf(400);
    private static final BigInteger CYCLE_START = BigInteger.valueOf(2000);
    private static final BigInteger CYCLE_MONTHS = BigInteger.valueOf(400 * 12);
    private static final BigInteger CYCLE_DAYS = BigInteger.valueOf(146_097);
    private static final BigInteger YEAR_MONTHS = BigInteger.valueOf(12);
    private static final BigDecimal DAY = BigDecimal.valueOf(86_400);

    private Timeline() {}

    /** Null for a literal whose datatype is not one of time. */
    static @Nullable Kind kind(Node literal) {
        return switch (type(literal)) {
            case "dateTime", "dateTimeStamp", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay" -> Kind.DATE_TIME;
            case "date" -> Kind.DATE;
            case "time" -> Kind.TIME;
            case "duration", "dayTimeDuration", "yearMonthDuration" -> Kind.DURATION;
            default -> null;
        };
    }

    private static String type(Node literal) {
        String iri = literal.getLiteralDatatypeURI();
        return iri.startsWith(XSD.NS) ? iri.substring(XSD.NS.length()) : "";
    }

    /** When a date or time starts, in UTC if it has no zone, or when a duration ends. Null if it is ill-formed. */
    static @Nullable BigDecimal seconds(Node literal) {
        String text = literal.getLiteralLexicalForm().strip();
        try {
            if (kind(literal) == Kind.DURATION) {
                return end(PARSER.newDuration(text));
            }
            // Java has no year 0, so it parses the same day in a year of the same place in the calendar's cycle.
            Matcher year = YEAR.matcher(text);
            BigInteger number = year.lookingAt() ? new BigInteger(year.group()) : ANY_YEAR;
            XMLGregorianCalendar time = PARSER.newXMLGregorianCalendar(
                    year.replaceFirst(number.mod(CYCLE_YEARS).add(CYCLE_START).toString()));
            String written = time.getXMLSchemaType().getLocalPart();
            return written.equals(type(literal).replace("Stamp", "")) ? start(time, number) : null;
        } catch (IllegalArgumentException | IllegalStateException | IndexOutOfBoundsException illFormed) {
            return null;
        }
    }

    private static BigDecimal start(XMLGregorianCalendar time, BigInteger year) {
        // The parser turns 24:00 on the last of December into the next year.
        long carry = time.getYear() == DatatypeConstants.FIELD_UNDEFINED
                ? 0
                : time.getYear() - year.mod(CYCLE_YEARS).add(CYCLE_START).intValue();
        BigInteger month = year.add(BigInteger.valueOf(carry))
                .multiply(YEAR_MONTHS)
                .add(BigInteger.valueOf(or(time.getMonth(), 1) - 1));
        long minutes = ((or(time.getDay(), 1) - 1) * 24 + or(time.getHour(), 0)) * 60
                + or(time.getMinute(), 0)
                - or(time.getTimezone(), 0);
        return startOf(month)
                .add(BigDecimal.valueOf(minutes * 60 + or(time.getSecond(), 0)))
                .add(Objects.requireNonNullElse(time.getFractionalSecond(), BigDecimal.ZERO));
    }

    private static long or(int field, int absent) {
        return field == DatatypeConstants.FIELD_UNDEFINED ? absent : field;
    }

    private static BigDecimal end(Duration duration) {
        BigDecimal months =
                part(duration, DatatypeConstants.YEARS, 12).add(part(duration, DatatypeConstants.MONTHS, 1));
        return startOf(DURATION_START.add(months.toBigInteger()))
                .add(part(duration, DatatypeConstants.DAYS, 86_400))
                .add(part(duration, DatatypeConstants.HOURS, 3600))
                .add(part(duration, DatatypeConstants.MINUTES, 60))
                .add(part(duration, DatatypeConstants.SECONDS, 1));
    }

    private static BigDecimal part(Duration duration, DatatypeConstants.Field field, long unit) {
        Number count = duration.getField(field);
        return count == null
                ? BigDecimal.ZERO
                : new BigDecimal(count.toString()).multiply(BigDecimal.valueOf(unit * duration.getSign()));
    }

    /** Months count from January of the year 0. */
    private static BigDecimal startOf(BigInteger month) {
        BigInteger inCycle = month.mod(CYCLE_MONTHS);
        long day = LocalDate.of(0, 1, 1).plusMonths(inCycle.longValue()).toEpochDay();
        BigInteger cycles = month.subtract(inCycle).divide(CYCLE_MONTHS);
        return new BigDecimal(cycles.multiply(CYCLE_DAYS).add(BigInteger.valueOf(day))).multiply(DAY);
    }
}
