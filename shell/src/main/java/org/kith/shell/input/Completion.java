package org.kith.shell.input;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.terminal.Terminal;
import org.jline.utils.StyleResolver;
import org.kith.shell.output.Text;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completes commands and flags from their Picocli models, and values by the label that the model gives them. */
public final class Completion implements Completer {
    /** What may stand in front of a term in SPARQL without a space. */
    private static final Pattern LEAD = Pattern.compile("[^<]*(?<!\\\\)[({,;/|^=!]");

    private final CommandSpec shell;
    private final BiFunction<String, String, Collection<String>> values;

    /**
     * @param values what may stand for a label such as NODE, given how the word starts; files and fixed choices are
     *     known already
     */
    public Completion(CommandSpec shell, BiFunction<String, String, Collection<String>> values) {
        this.shell = shell;
        this.values = values;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String start = line.word().substring(0, line.wordCursor());
        List<String> before = line.words().subList(0, line.wordIndex());
        if (before.size() >= 2 && before.get(1).equals("=")) {
            before = before.subList(2, before.size());
        }
        if (before.isEmpty()) {
            offer("", shell.subcommands().keySet(), candidates);
            offer("", Syntax.QUERY_STARTS, candidates);
            return;
        }
        CommandLine command = shell.subcommands().get(before.get(0));
        String previous = before.get(before.size() - 1);
        boolean shellsOwn = command != null
                || SparqlOutline.of(line.line().substring(0, line.cursor())).tail() >= 0;
        if (shellsOwn && previous.equals("|")) {
            offer("", Redirection.FILTERS, candidates);
        } else if (shellsOwn && previous.matches(">>?")) {
            files(reader, line, candidates);
        } else if (command == null) {
            sparql(start, candidates);
        } else if (start.startsWith("$")) {
            offer("$", values.apply("VARIABLE", ""), candidates);
        } else if (start.startsWith("-")) {
            offer("", Lists.transform(command.getCommandSpec().options(), OptionSpec::longestName), candidates);
        } else {
            expected(command.getCommandSpec(), before)
                    .ifPresent(argument -> argument(argument, reader, line, candidates));
        }
    }

    /** The flag whose value is due, or else the argument whose turn it is. */
    private static Optional<? extends ArgSpec> expected(CommandSpec command, List<String> before) {
        int position = 0;
        for (int i = 1; i < before.size(); i++) {
            OptionSpec flag = command.optionsMap().get(before.get(i));
            if (flag == null) {
                position += before.get(i).startsWith("-") ? 0 : 1;
            } else if (flag.arity().max() > 0 && ++i == before.size()) {
                return Optional.of(flag);
            }
        }
        int index = position;
        return command.positionalParameters().stream()
                .filter(argument -> argument.index().contains(index)
                        || argument.paramLabel().equals("SPARQL"))
                .findFirst();
    }

    private void argument(ArgSpec argument, LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String start = line.word().substring(0, line.wordCursor());
        if (argument.completionCandidates() != null) {
            argument.completionCandidates().forEach(choice -> candidates.add(new Candidate(Ascii.toLowerCase(choice))));
            return;
        }
        for (String label : Splitter.on('|').split(argument.paramLabel())) {
            switch (label) {
                case "FILE", "DIR", "SCRIPT" -> files(reader, line, candidates);
                case "SPARQL" -> sparql(start, candidates);
                default -> offer("", values.apply(label, start), candidates);
            }
        }
    }

    private static void files(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        List<Candidate> files = new ArrayList<>();
        new Completers.FileNameCompleter() {
            @Override
            protected String getDisplay(Terminal terminal, Path file, StyleResolver styles, String separator) {
                return Text.escapeControls(file.getFileName() + (Files.isDirectory(file) ? separator : ""));
            }
        }.complete(reader, line, files);
        files.stream().filter(file -> isTypable(file.value())).forEach(candidates::add);
    }

    private void sparql(String start, List<Candidate> candidates) {
        Matcher punctuation = LEAD.matcher(start);
        String lead = punctuation.lookingAt() ? punctuation.group() : "";
        String term = start.substring(lead.length());
        offer(lead, values.apply("IRI", term), candidates);
        if (term.matches("[A-Z]+")) {
            offer(lead, Syntax.KEYWORDS, candidates);
        }
    }

    /** A prefix is only the start of a word, so no space follows it. */
    private static void offer(String lead, Collection<String> words, List<Candidate> candidates) {
        words.stream()
                .filter(Completion::isTypable)
                .forEach(word ->
                        candidates.add(new Candidate(lead + word, word, null, null, null, null, !word.endsWith(":"))));
    }

    private static boolean isTypable(String word) {
        return Text.escapeControls(word).equals(word);
    }
}
