package org.kith.shell.output;

/** How a command or a whole run ended. */
public enum Status {
    DONE(0),
    FAILED(1),
    WRONG_USAGE(2),
    INCOMPLETE(3);

    private final int exitCode;

    Status(int exitCode) {
        this.exitCode = exitCode;
    }

    public int exitCode() {
        return exitCode;
    }

    public boolean isFailure() {
        return this == FAILED || this == WRONG_USAGE;
    }

    /** The status of a run that went on to {@code next}: its first failure, or else any incompleteness. */
    public Status then(Status next) {
        return isFailure() || next == DONE ? this : next;
    }
}
