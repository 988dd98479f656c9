package org.kith.shell.input;

import java.nio.file.Path;

/** A file on the user's machine, which may not be the one that runs the command. */
public record UserFile(String name) {
    /** Only the user's own process may open this. */
    public Path path() {
        return Home.expand(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
