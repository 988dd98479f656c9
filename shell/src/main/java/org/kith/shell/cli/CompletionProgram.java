package org.kith.shell.cli;

import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print a script that completes kith's commands and flags in bash and zsh.",
        footer = "%nExample: source <(kith completion)")
final class CompletionProgram implements Program {
    @Spec
    CommandSpec spec;

    @Override
    public Status run(Printer printer) {
        String script = AutoComplete.bash("kith", spec.root().commandLine());
        return printer.print("completion", Reply.document("script", script));
    }
}
