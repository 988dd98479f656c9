package org.kith.shell.cli;

import org.kith.shell.output.Printer;
import org.kith.shell.output.Status;

/** A subcommand of {@code kith}. Picocli fills in its flags, and whatever it throws is printed as its failure. */
interface Program {
    Status run(Printer printer);
}
