package org.kith.shell.command.builtin;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.List;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.interpreter.Variables;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "env", description = "List the variables that 'x = COMMAND' has bound.")
public final class EnvCommand implements Builtin {
    @Option(names = "--unset", paramLabel = "VARIABLE", description = "Forget this one first. May be repeated.")
    List<String> unset = new ArrayList<>();

    @Override
    public Reply run(Interpreter shell) {
        Variables variables = shell.variables();
        unset.forEach(variables::forget);
        List<String> names = variables.names();
        return Reply.of(
                () -> Json.object(
                        "variables",
                        Maps.toMap(names, name -> variables.reply(name).json().get())),
                page -> {
                    page.table(
                            List.of("name", "value"),
                            Lists.transform(names, name -> List.of(name, variables.summary(name))));
                    page.line(Text.count(names.size(), "variable"));
                });
    }
}
