package org.kith.shell.input;

import com.google.common.base.Splitter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.kith.shell.output.Text;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completes commands and flags from their Picocli models, and values by the label that the model gives them. */
public final class Completion implements Completer {
    private final CommandSpec shell;
    private final Function<String, Collection<String>> valuesByLabel;

    /** @param valuesByLabel what may stand for a label such as NODE; files and fixed choices are known already */
    public Completion(CommandSpec shell, Function<String, Collection<String>> valuesByLabel) {
        this.shell = shell;
        this.valuesByLabel = valuesByLabel;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        if (line.wordIndex() == 0) {
            offer(shell.subcommands().keySet(), candidates);
            offer(Syntax.QUERY_STARTS, candidates);
            return;
        }
        CommandLine command = shell.subcommands().get(line.words().get(0));
        if (command == null) {
            offer(valuesByLabel.apply("IRI"), candidates);
            return;
        }
        CommandSpec spec = command.getCommandSpec();
        if (line.word().startsWith("-")) {
            offer(spec.options().stream().map(OptionSpec::longestName).toList(), candidates);
            return;
        }
        OptionSpec flag = spec.optionsMap().get(line.words().get(line.wordIndex() - 1));
        List<? extends ArgSpec> expected =
                flag != null && flag.arity().max() > 0 ? List.of(flag) : spec.positionalParameters();
        for (ArgSpec argument : expected) {
            if (argument.completionCandidates() != null) {
                argument.completionCandidates()
                        .forEach(choice -> candidates.add(new Candidate(choice.toLowerCase(Locale.ROOT))));
            } else if (argument.paramLabel().equals("FILE")) {
                new Completers.FileNameCompleter().complete(reader, line, candidates);
            } else {
                Splitter.on('|')
                        .split(argument.paramLabel())
                        .forEach(label -> offer(valuesByLabel.apply(label), candidates));
            }
        }
    }

    /** A prefix is only the start of a word, so no space follows it. */
    private static void offer(Collection<String> words, List<Candidate> candidates) {
        for (String word : words) {
            candidates.add(new Candidate(word, Text.escapeControls(word), null, null, null, null, !word.endsWith(":")));
        }
    }
}
