package org.kith.shell.command.builtin;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.kith.overlay.KithException;
import org.kith.shell.input.Syntax;
import org.kith.shell.input.UserFile;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "cat", description = "Show a variable's result again, or a text file.")
public final class CatCommand implements Builtin {
    @Parameters(paramLabel = "VARIABLE|FILE", description = "A variable goes before a file of the same name.")
    String name;

    @Override
    public Reply run(Interpreter shell) {
        if (shell.variables().isBound(name)) {
            return shell.variables().reply(name);
        }
        var file = new UserFile(name);
        if (Files.notExists(file.path())) {
            throw new KithException("there is no variable or file " + name + "; "
                    + Syntax.guess(name, shell.variables().names(), "'env' lists the variables"));
        }
        List<String> warnings = new ArrayList<>();
        String text = shell.files().text(file, warnings::add);
        boolean ended = text.isEmpty() || text.endsWith("\n");
        return Reply.of(
                        () -> Json.object("text", text),
                        page -> page.document(out -> out.write(ended ? text : text + "\n")))
                .warning(warnings);
    }
}
