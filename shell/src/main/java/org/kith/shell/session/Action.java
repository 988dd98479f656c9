package org.kith.shell.session;

import org.kith.shell.output.Reply;

/**
 * A command that runs in a session. Picocli fills in its flags, and whatever it throws is printed as its failure. Most
 * are a {@link SessionAction} or a {@link TestbedAction}; one that works differently on each implements this directly.
 */
public interface Action {
    Reply onTestbed(TestbedSession session);

    Reply onNode(NodeSession session);
}
