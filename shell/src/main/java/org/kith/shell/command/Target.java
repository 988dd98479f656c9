package org.kith.shell.command;

import java.util.Collection;
import org.kith.shell.output.Reply;

/** Where a shell's commands run: in this process, or in a node that it has connected to. */
public interface Target extends AutoCloseable {
    /** The name of the node that the shell stands at. */
    String name();

    Reply run(Invocation command, Desk desk);

    /** What may be typed for a label such as NODE, as far as that is known without asking anyone. */
    Collection<String> values(String label);

    @Override
    void close();
}
