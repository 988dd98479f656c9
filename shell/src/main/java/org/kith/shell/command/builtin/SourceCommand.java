package org.kith.shell.command.builtin;

import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.KithException;
import org.kith.shell.input.UserFile;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "source", description = "Run a file of commands in this session, with its variables and prefixes.")
public final class SourceCommand implements Builtin {
    @Parameters(paramLabel = "FILE", description = "A script.")
    UserFile script;

    @Override
    public boolean hasResult() {
        return false;
    }

    @Override
    public Reply run(Interpreter shell) {
        // A nested source command would overwrite the field.
        UserFile file = script;
        List<String> warnings = new ArrayList<>();
        Status status = shell.include(shell.files().text(file, warnings::add), file.name());
        if (status.isFailure()) {
            String complaint = "a command in " + file + " has failed";
            throw status == Status.WRONG_USAGE ? new UsageException(complaint) : new KithException(complaint);
        }
        return Reply.of(() -> Json.object("file", file.name()), page -> {})
                .warning(warnings)
                .lacking(status == Status.DONE ? List.of() : List.of("an answer in " + file + " was incomplete"));
    }
}
