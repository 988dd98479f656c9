package org.kith.shell.cli;

import picocli.CommandLine.Option;

/** Declares {@code --json}. {@link RootCommand} acts on it, since even a usage error is then printed as JSON. */
final class JsonFlag {
    static final String NAME = "--json";

    @Option(names = NAME, description = "Print one JSON object a line, and nothing else, on standard output.")
    boolean json;
}
