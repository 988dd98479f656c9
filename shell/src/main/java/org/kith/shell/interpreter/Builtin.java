package org.kith.shell.interpreter;

import org.kith.shell.output.Reply;

/** A command that the shell runs by itself, so it needs no node. */
public interface Builtin {
    Reply run(Interpreter shell);

    /** Whether its reply may go into a variable, a filter or a file. */
    default boolean hasResult() {
        return true;
    }
}
