package org.kith.shell.input;

/** What variables stand for. A path is a variable's name, and then any fields within it: {@code x.peers.0.name}. */
public interface Values {
    boolean isBound(String name);

    /** As one argument of a command. Throws a {@link UsageException} if there is no such value. */
    String word(String path);

    /** As one SPARQL term. */
    String term(String path);
}
