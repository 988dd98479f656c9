package org.kith.shell.session;

import org.kith.shell.output.Reply;

/** A command that works alike in every session, and so also over {@code --connect}. */
public interface SessionAction extends Action {
    Reply run(Session session);

    @Override
    default Reply onTestbed(TestbedSession session) {
        return run(session);
    }

    @Override
    default Reply onNode(NodeSession session) {
        return run(session);
    }
}
