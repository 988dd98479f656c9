package org.kith.shell.command;

import java.util.Collection;
import java.util.List;
import org.kith.shell.output.Reply;

/** Where a shell's commands run: in this process, or in a node that it has connected to. */
public interface Target extends AutoCloseable {
    /** Says where the shell stands. */
    String prompt();

    Reply run(Invocation command, Desk desk);

    /** What may be typed for a label such as NODE, and starts as given. */
    Collection<String> values(String label, String start);

    /** What others have said to the node since this was last asked. From any thread; it never fails. */
    List<String> news();

    @Override
    void close();
}
