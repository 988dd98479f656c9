package org.kith.shell.output;

import java.util.List;
import org.kith.overlay.KithException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** A command that was typed wrongly, as opposed to one that failed. */
public final class UsageException extends KithException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    /** Picocli's complaint, with the likely intent and the place to read more. */
    public static UsageException of(ParameterException e, String helpCommand) {
        String message = String.valueOf(e.getMessage()).replaceFirst("^Error: ", "");
        List<String> near = e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        String guess = near.isEmpty() ? "" : "did you mean " + String.join(" or ", near) + "? ";
        return new UsageException(Character.toLowerCase(message.charAt(0)) + message.substring(1) + "; " + guess
                + (near.isEmpty() ? "see '" : "See '") + helpCommand + "'");
    }
}
