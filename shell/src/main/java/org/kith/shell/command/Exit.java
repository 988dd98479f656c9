package org.kith.shell.command;

import picocli.CommandLine.Command;

/** The {@link Shell} acts on it, so that it works when the node is gone. */
@Command(name = "exit", aliases = "quit", description = "Leave the shell, and stop its testbed.")
final class Exit {}
