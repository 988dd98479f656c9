package org.kith.shell.cli;

import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "reference", description = "Print every command and flag as Markdown, which is docs/commands.md.")
final class ReferenceProgram implements Program {
    @Spec
    CommandSpec spec;

    @Override
    public Status run(Printer printer) {
        return printer.print("reference", Reply.document("markdown", CommandReference.markdown(spec.root())));
    }
}
