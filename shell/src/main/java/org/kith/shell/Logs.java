package org.kith.shell;

import java.util.List;
import java.util.Optional;

/** Sets up SLF4J's simple logger, which reads its settings when the first logger is made. The user's own settings win. */
final class Logs {
    private Logs() {}

    /** A node runs unwatched, so it logs what it does, and when. Other commands log only warnings and migrations. */
    static void configure(List<String> args) {
        set("log.org.kith.overlay.state.RocksStore", "info");
        if (args.stream().filter(word -> !word.startsWith("-")).findFirst().equals(Optional.of("node"))) {
            set("log.org.kith", args.contains("--debug") ? "debug" : "info");
            set("showDateTime", "true");
            set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
        }
    }

    private static void set(String name, String value) {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + name, value);
    }
}
