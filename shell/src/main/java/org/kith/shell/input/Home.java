package org.kith.shell.input;

import java.nio.file.Path;
import java.util.Objects;

/** The user's home folder. */
final class Home {
    private Home() {}

    static Path folder() {
        return Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")));
    }

    /** The path that a name stands for, with a leading ~ read as a Unix shell would. */
    static Path expand(String name) {
        boolean inHome = name.equals("~") || name.startsWith("~/");
        return inHome ? Path.of(folder().toString(), name.substring(1)) : Path.of(name);
    }
}
