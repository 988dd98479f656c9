package org.kith.shell.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kith.shell.input.Script;
import picocli.CommandLine.Model.OptionSpec;

class CommandsTest {
    /** A script is cut into statements before any flag is parsed, so it has its own idea of which take a value. */
    @ParameterizedTest
    @ValueSource(strings = {"query", "explain"})
    void aScriptFindsTheSparqlAfterEveryFlag(String command) {
        List<OptionSpec> flags = Commands.TABLE.explained(command).getCommandSpec().options().stream()
                .filter(flag -> !flag.usageHelp())
                .toList();
        assertThat(flags).isNotEmpty().allSatisfy(flag -> {
            String line = command + " " + flag.longestName() + (flag.arity().max() > 0 ? " x" : "") + " ASK {}";
            assertThat(new Script(new StringReader(line), Set.of(command))
                            .next()
                            .orElseThrow()
                            .sparql())
                    .isEqualTo("ASK {}");
        });
    }
}
