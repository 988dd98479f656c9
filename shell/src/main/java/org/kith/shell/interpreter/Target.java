package org.kith.shell.interpreter;

import java.util.Collection;
import java.util.List;
import org.kith.shell.output.Reply;

/** Where a shell's commands run: in this process, or in a node that it has connected to. */
public interface Target extends AutoCloseable {
    /** The prompt, which names the current node and group. */
    String prompt();

    Reply run(Invocation command, ClientFiles files);

    /** The completions that begin with {@code start}, for an argument label such as NODE. */
    Collection<String> values(String label, String start);

    /** The talk messages that have arrived since the last call. From any thread; it never fails. */
    List<String> news();

    @Override
    void close();
}
