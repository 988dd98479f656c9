package org.kith.shell.session;

import org.kith.shell.output.Reply;

/** A command that needs a testbed. A standalone node refuses it. */
public interface TestbedAction extends Action {
    @Override
    default Reply onNode(NodeSession session) {
        throw NodeSession.needsTestbed();
    }
}
