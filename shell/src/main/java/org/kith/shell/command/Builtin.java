package org.kith.shell.command;

import org.kith.shell.output.Reply;

/** A command that the shell runs by itself, so it needs no node. */
interface Builtin {
    Reply run(Shell shell);
}
