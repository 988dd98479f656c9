package org.kith.shell.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.index.Placement;
import org.kith.storage.read.Documents;
import org.kith.storage.read.ReadOptions;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flag that chooses an overlay's domain rule. */
final class RuleFlag {
    @Option(
            names = "--domain-rule",
            paramLabel = "RULE",
            parameterConsumer = Words.class,
            description = "What a domain is: host, namespace, or ontology FILE. Default: the --data folder's, or host.")
    List<String> words = List.of();

    /** Only {@code ontology} takes a second word, so a script may follow the others. */
    static final class Words implements IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete") // Picocli hands over a Stack.
        public void consumeParameters(Stack<String> rest, ArgSpec flag, CommandSpec command) {
            String name = rest.isEmpty() ? "" : rest.pop();
            if (name.equals("host") || name.equals("namespace")) {
                flag.setValue(List.of(name));
            } else if (name.equals("ontology")
                    && !rest.isEmpty()
                    && !rest.peek().startsWith("-")) {
                flag.setValue(List.of(name, rest.pop()));
            } else {
                throw new ParameterException(
                        command.commandLine(),
                        name.equals("ontology")
                                ? "--domain-rule ontology needs the FILE of an upper ontology after it"
                                : "--domain-rule is host, namespace or ontology FILE, not '" + name + "'");
            }
        }
    }

    /** Null if the flag is not given. */
    @Nullable
    Placement read() {
        if (words.size() < 2) {
            return words.isEmpty() ? null : Placement.parse(words.get(0));
        }
        try (Documents upper = Documents.read(List.of(Path.of(words.get(1))), ReadOptions.DEFAULT, quads -> {})) {
            return Placement.ontology(upper.whole());
        } catch (KithException e) {
            throw new KithException("--domain-rule ontology " + words.get(1) + ": " + e.getMessage(), e);
        }
    }
}
