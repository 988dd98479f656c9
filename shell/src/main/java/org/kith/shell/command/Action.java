package org.kith.shell.command;

import org.kith.shell.output.Reply;

/** A shell command. Picocli fills in its flags, and whatever it throws is printed as its failure. */
interface Action {
    Reply run(Session session);
}
