package org.kith.bench;

import org.kith.overlay.KithException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Each benchmark is a subcommand. Tables go to standard output, and progress to standard error. */
@Command(
        name = "bench/run",
        description = "Measure Kith beside other stores.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            QueryBenchmark.class,
            LoadBenchmark.class,
            ScalingBenchmark.class,
            PathBenchmark.class,
            Soak.class
        })
public final class Bench {
    private Bench() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench()).setExecutionExceptionHandler((failure, line, parsed) -> {
            if (!(failure instanceof KithException)) {
                throw failure;
            }
            line.getErr().println("bench: " + failure.getMessage());
            return 1;
        });
    }
}
