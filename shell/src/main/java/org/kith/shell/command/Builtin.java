package org.kith.shell.command;

import org.kith.shell.output.Reply;

/** A command that the shell runs by itself, so it needs no node. */
interface Builtin {
    Reply run(Shell shell);

    /** Whether its reply may go into a variable, a filter or a file. */
    default boolean hasResult() {
        return true;
    }
}
