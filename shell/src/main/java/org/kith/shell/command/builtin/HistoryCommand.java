package org.kith.shell.command.builtin;

import java.util.ArrayList;
import java.util.List;
import org.kith.shell.interpreter.Builtin;
import org.kith.shell.interpreter.Interpreter;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "history", description = "List earlier entries; at the prompt, those of earlier sessions too.")
public final class HistoryCommand implements Builtin {
    @Parameters(paramLabel = "N", arity = "0..1", description = "Only the last N.")
    int last = Integer.MAX_VALUE;

    @Override
    public Reply run(Interpreter shell) {
        if (last < 0) {
            throw new UsageException("history takes a number of 0 or more");
        }
        List<String> all = shell.history();
        int first = Math.max(0, all.size() - last);
        List<List<String>> rows = new ArrayList<>();
        for (int index = first; index < all.size(); index++) {
            String number = Integer.toString(index + 1);
            for (String line : all.get(index).lines().toList()) {
                rows.add(List.of(number, line.replace('\t', ' ')));
                number = "";
            }
        }
        return Reply.of(
                () -> Json.object("history", all.subList(first, all.size())),
                page -> page.table(List.of("", "entry"), rows));
    }
}
