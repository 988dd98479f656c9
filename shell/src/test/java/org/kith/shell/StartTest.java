package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartTest {
    @ParameterizedTest
    @ValueSource(strings = {"--help", "--version"})
    void theQuickAnswersLoadNoJenaAndNoNativeLibrary(String flag) throws IOException {
        Process kith = new ProcessBuilder("sh", "-c", "JDK_JAVA_OPTIONS=-verbose:class " + Run.JAVA + " " + flag)
                .redirectErrorStream(true)
                .start();
        List<String> lines =
                new String(kith.getInputStream().readAllBytes(), UTF_8).lines().toList();
        assertThat(kith.onExit().join().exitValue()).isZero();
        assertThat(lines).anyMatch(line -> line.contains("picocli.CommandLine "));
        assertThat(lines).filteredOn(line -> line.contains(" org.apache.jena.")).isEmpty();
        assertThat(lines)
                .filteredOn(line -> line.contains(" com.github.luben.zstd.") || line.contains(" org.rocksdb."))
                .isEmpty();
    }

    @Test
    void theCompletionScriptCompletesInBash(@TempDir Path folder) throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "bash is not installed");
        Path script = Files.writeString(
                folder.resolve("kith.bash"), Run.kith("completion").out());
        Process bash = new ProcessBuilder(
                        "/bin/bash",
                        "-c",
                        "source \"$0\"; COMP_LINE='kith shell --topo'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2;"
                                + " _complete_kith; echo \"${COMPREPLY[@]}\"",
                        script.toString())
                .start();
        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("--topology\n");
    }
}
