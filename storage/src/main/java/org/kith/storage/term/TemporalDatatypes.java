package org.kith.storage.term;

import com.google.common.reflect.AbstractInvocationHandler;
import com.google.common.reflect.Reflection;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.DatatypeFormatException;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.ext.xerces.impl.dv.XSSimpleType;
import org.apache.jena.graph.Node;
import org.apache.jena.sys.JenaSubsystemLifecycle;
import org.jspecify.annotations.Nullable;

/**
 * Lets Jena make a literal of every time and duration. Jena reads each field into an int, and throws a {@link
 * NumberFormatException} for a valid one that does not fit, wherever the literal is made: in a parser, a query or
 * {@link Terms}. Its SPARQL code calls the datatype constants directly, so registering other datatypes would not help.
 * This class therefore puts a guard before the validator inside those constants, when Jena starts.
 *
 * <p>A literal's lexical form never changes. SPARQL computes from that form, and so with every digit.
 */
public final class TemporalDatatypes implements JenaSubsystemLifecycle {
    private static final Pattern BEYOND_NANOSECONDS = Pattern.compile("(\\.\\d{9})\\d+");
    private static final Pattern BARE_FRACTION = Pattern.compile("(?<=[THM])\\.");
    private static final Pattern LONG_SECONDS = Pattern.compile("(?<=[THM])0*+(\\d{10,}+)(?=(?:\\.\\d*+)?S)");
    private static final Pattern LONG_FIELD = Pattern.compile("(?<![.\\d])\\d{10,}");
    private static final BigDecimal MAX_FIELD = BigDecimal.valueOf(Integer.MAX_VALUE);

    @Override
    public void start() {
        try {
            Field validator = XSDDatatype.class.getDeclaredField("typeDeclaration");
            validator.setAccessible(true);
            for (XSDDatatype datatype : List.of(
                    XSDDatatype.XSDdateTime,
                    XSDDatatype.XSDdateTimeStamp,
                    XSDDatatype.XSDtime,
                    XSDDatatype.XSDduration,
                    XSDDatatype.XSDdayTimeDuration,
                    XSDDatatype.XSDyearMonthDuration)) {
                validator.set(datatype, Reflection.newProxy(XSSimpleType.class, new Guard(validator.get(datatype))));
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this release of Jena validates literals in another way", e);
        }
    }

    @Override
    public void stop() {}

    /** Whether a literal that has no value in Jena is a valid date or duration, and only too large. */
    public static boolean isTooLarge(Node literal) {
        // A year of 2000 is a leap year, so that every day exists.
        String smaller = LONG_FIELD.matcher(literal.getLiteralLexicalForm()).replaceAll("2000");
        String datatype = literal.getLiteralDatatypeURI();
        return datatype.matches(".*#(?:date.*|gYear.*|.*[dD]uration)")
                && literal.getLiteralDatatype().isValid(smaller);
    }

    /** The form from which Jena takes its own, less exact value. */
    private static String readable(String lexical) {
        if (LONG_SECONDS.matcher(lexical).results().anyMatch(seconds -> exceedsInt(seconds.group(1)))) {
            // The JDK refuses to compare such a duration, so it is better off without a value.
            throw new DatatypeFormatException("the duration " + lexical + " is too long to compute with");
        }
        return BEYOND_NANOSECONDS
                .matcher(BARE_FRACTION.matcher(lexical).replaceFirst("0."))
                .replaceFirst("$1");
    }

    private static boolean exceedsInt(String digits) {
        return digits.length() > 10 || new BigDecimal(digits).compareTo(MAX_FIELD) > 0;
    }

    private static final class Guard extends AbstractInvocationHandler {
        private final Object validator;

        Guard(Object validator) {
            this.validator = validator;
        }

        @Override
        protected @Nullable Object handleInvocation(Object proxy, Method method, @Nullable Object[] arguments)
                throws Throwable {
            if (method.getName().equals("validate") && arguments[0] instanceof String lexical && mayOverflow(lexical)) {
                arguments[0] = readable(lexical);
            }
            try {
                return method.invoke(validator, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        }

        private static boolean mayOverflow(String lexical) {
            return lexical.indexOf('.') >= 0 || lexical.indexOf('S') >= 0;
        }

        /** Jena compares validators to tell whether two datatypes have the same base. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Guard guard && validator.equals(guard.validator);
        }

        @Override
        public int hashCode() {
            return validator.hashCode();
        }
    }
}
