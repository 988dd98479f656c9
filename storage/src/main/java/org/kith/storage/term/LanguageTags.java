package org.kith.storage.term;

import com.google.common.base.CharMatcher;
import java.util.regex.Pattern;

/** Language tags that every RDF syntax can hold. XML and JSON allow any text as a tag, but Turtle does not. */
public final class LanguageTags {
    /** BCP 47's tag for an undetermined language. */
    private static final String UNDETERMINED = "und";

    private static final Pattern TURTLE = Pattern.compile("[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+");
    private static final CharMatcher SEPARATOR =
            CharMatcher.forPredicate(Character::isLetterOrDigit).negate();

    private LanguageTags() {}

    /** The tag itself if Turtle can spell it. Otherwise {@code en_US} gives {@code en-US}, and blanks give no tag. */
    public static String repair(String tag) {
        if (tag.isEmpty() || TURTLE.matcher(tag).matches()) {
            return tag;
        }
        String hyphenated = SEPARATOR.trimAndCollapseFrom(tag, '-');
        return tag.isBlank() || TURTLE.matcher(hyphenated).matches() ? hyphenated : UNDETERMINED;
    }
}
