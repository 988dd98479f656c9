package org.kith.shell;

import org.kith.shell.command.Manual;
import org.kith.shell.output.Json;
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
        String text = Manual.markdown(spec.root());
        return printer.print(
                "reference",
                Reply.of(() -> Json.object("markdown", text), page -> page.document(out -> out.write(text))));
    }
}
